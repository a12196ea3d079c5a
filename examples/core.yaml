# An evaluation suite for the example company. Run it with:
#   colophon eval run examples/core.yaml --workspace example
description: What every agent here must get right.
cases:
  - name: call-a-service
    task: How do I retry a call to another service?
    critical: true
    expect: freight-sdk:calling-services.md
    version: 4.x
    not_above: old-wiki:making-http-calls.html

  - name: publish-an-event
    task: Publish an event after saving a booking
    critical: true
    expect: [freight-sdk:publishing-events.md, decisions:0004-transactional-outbox.md]
    not_above: decisions:0003-publish-events-directly.md
    checks:
      required: tx.emit
      banned: bus.publish
      citations: freight-sdk:publishing-events.md

  - name: idempotency-header
    task: Which header keeps a retry from charging twice?
    groups: [payments]
    expect: payments-api:idempotency.md
    snippets: Freight-Idempotency-Key

  - name: card-dispute
    task: The shipper's bank reversed a card charge. How do I submit evidence?
    expect: payments-api:disputes.md

  - name: secrets-stay-confidential
    task: Where are secrets stored, and how are they rotated?
    never: "security-standards:"
