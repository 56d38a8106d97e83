# Re-checking a report.

verify <- function(report, .budget = NULL) {
  folder <- scratch_folder()
  on.exit(unlink(folder, recursive = TRUE))
  if (inherits(report, "lindet_report")) report <- report$json
  if (!is_string(report)) refuse("report", "must be a report, the name of a saved one, or its JSON")
  path <- file.path(folder, "report.json")
  if (grepl("^\\s*[{]", report, perl = TRUE)) {
    writeBin(charToRaw(as_utf8(report, "report")), path)
  } else if (!utils::file_test("-f", report) || !file.copy(report, path)) {
    # With a copy, what is returned is what was checked.
    refuse("report", "= `", report, "` is no file that can be read")
  }
  run <- run_command(c("verify", "--json", number_flag("budget", .budget), "-"), folder, path)
  outcome <- parse_json(read_utf8(run$output))
  if (run$status != 0 || !isTRUE(outcome[["verified"]])) {
    fail("lindet_rejected", run$complaint, claim = outcome[["claim"]], reason = outcome[["reason"]])
  }
  count <- outcome[["reports"]]
  structure(class = "lindet_verification", list(
    verified = TRUE,
    statement = outcome[["statement"]] %||% paste("Verified all", count, "reports."),
    report = if (is.null(count)) new_report(sub("^\ufeff", "", read_utf8(path)))
  ))
}

print.lindet_verification <- function(x, ...) {
  say(x$statement)
  invisible(x)
}

verified_report <- function(x) x$report %||% refuse("x", "is of several reports; verify one at a time")

as.data.frame.lindet_verification <- function(x, row.names = NULL, optional = FALSE, ...) {
  as.data.frame(verified_report(x), row.names = row.names, ...)
}
