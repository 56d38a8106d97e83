# Finding and running the command.

named_command <- function() {
  named <- getOption("lindet.path", Sys.getenv("LINDET_PATH"))
  if (is_string(named) && nzchar(named)) path.expand(named)
}

# Its path, or NA.
find_command <- function() {
  name <- if (.Platform$OS.type == "windows") "lindet.exe" else "lindet"
  # An R that was started from a desktop often lacks cargo's folder in its PATH.
  cargo <- file.path(Sys.getenv("CARGO_HOME", path.expand("~/.cargo")), "bin", name)
  places <- named_command() %||% c(file.path(strsplit(Sys.getenv("PATH"), .Platform$path.sep)[[1]], name), cargo)
  found <- places[utils::file_test("-f", places) & utils::file_test("-x", places)]
  if (length(found)) normalizePath(found[1]) else NA_character_
}

lindet_available <- function() !is.na(find_command())

command_path <- function() {
  path <- find_command()
  if (is.na(path)) {
    fail("lindet_missing_command", paste0(
      "The `lindet` command was not found", if (!is.null(named_command())) paste0(" at ", named_command()), ".\n",
      "Install Rust, and run `cargo install --locked --path .` in a checkout of lindet.\n",
      "If it is installed, give its path in options(lindet.path = ) or the environment variable LINDET_PATH."
    ))
  }
  path
}

# Runs the command with no shell. `input` is a file for its standard input. Status 1 is left to the caller.
run_command <- function(arguments, folder, input = NULL, hint = NULL) {
  command <- command_path()
  output <- tempfile("output", folder)
  errors <- tempfile("errors", folder)
  # Unmarked bytes reach the command as they are, and not in the locale's encoding.
  if (.Platform$OS.type == "unix") Encoding(arguments) <- "unknown"
  child <- tryCatch(
    processx::process$new(command, arguments, stdin = input, stdout = output, stderr = errors),
    error = function(error) fail("lindet_command_error", conditionMessage(error))
  )
  on.exit(child$kill())
  while (child$is_alive()) child$wait(200)
  status <- child$get_exit_status()

  lines <- sub("^lindet: (-: (line [0-9]+: )?)?", "", strsplit(read_utf8(errors), "\r?\n")[[1]])
  is_note <- startsWith(lines, "note: ")
  complaint <- paste(lines[!is_note], collapse = "\n")
  if (identical(status, 2L)) fail("lindet_input_error", paste(c(complaint, hint), collapse = "\n"))
  if (!isTRUE(status %in% 0:1) || status == 1 && file.size(output) == 0) {
    fail("lindet_command_error", paste0("lindet ended with status ", status, ". ", complaint))
  }
  pass_on(substring(lines[is_note], 7), folder)
  list(status = status, output = output, complaint = complaint)
}

# What was read from the user's files is a message. Any other note is a warning.
pass_on <- function(notes, folder) {
  is_reading <- grepl(": (read (a |[0-9]|sheet )|put its stages in the order)", notes)
  for (note in notes[is_reading & !grepl(basename(folder), notes, fixed = TRUE)]) message(note)
  for (note in notes[!is_reading]) caution(note)
}

number_flag <- function(name, value) {
  if (is.null(value)) return(NULL)
  key <- paste0(".", name)
  if (length(value) != 1) refuse(key, "must be one number")
  paste0("--", name, "=", scalar_texts(value, key))
}

is_on <- function(value, key) {
  if (!isTRUE(value) && !isFALSE(value)) refuse(key, "must be TRUE or FALSE")
  value
}

effort_flags <- function(digits, budget, barriers) {
  c(number_flag("digits", digits), number_flag("budget", budget), if (!is_on(barriers, ".barriers")) "--no-barrier")
}
