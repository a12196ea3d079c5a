import { AppError } from "@/lib/platform/errors";

export function reportFault(message: string): AppError {
  return new AppError("invalid_input", message);
}

export function otherFormat(found: string, advice = "Upload lcov, Cobertura XML or JaCoCo XML."): AppError {
  return reportFault(`The file is ${found}. ${advice}`);
}

export function incompleteReport(cause: string): AppError {
  return reportFault(
    `The report is cut short or damaged: ${cause}. Upload it again once the tests have finished writing it.`,
  );
}
