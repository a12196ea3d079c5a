/** Raise it whenever the same bytes come to give another result, so that stored documents are read again. */
export const READER_VERSION = 4;
