# Text and files, in UTF-8 whatever the locale.

as_utf8 <- function(text, key) {
  locale <- l10n_info()
  # The C locale gives bytes past ASCII no meaning, so they are taken as UTF-8.
  if (locale[["UTF-8"]] || Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")) {
    unmarked <- Encoding(text) == "unknown"
    if (any(unmarked)) Encoding(text[unmarked]) <- "UTF-8"
  }
  text <- enc2utf8(text)
  if (!all(validUTF8(text))) refuse(key, "is not valid text; convert it with iconv()")
  text
}

is_string <- function(x) is.character(x) && length(x) == 1 && !is.na(x)

read_bytes <- function(path) readBin(path, "raw", file.size(path))

read_utf8 <- function(path) {
  text <- rawToChar(read_bytes(path))
  Encoding(text) <- "UTF-8"
  text
}

scratch_folder <- function() {
  folder <- tempfile("lindet-", tmpdir = tempdir(check = TRUE))
  dir.create(folder)
  normalizePath(folder, winslash = "/")
}

scratch_file <- function(lines, folder, extension) {
  path <- tempfile("input", folder, extension)
  writeBin(charToRaw(paste0(lines, "\n", collapse = "")), path)
  gsub("\\", "/", path, fixed = TRUE)
}

# Writes a matrix of text. The byte-order mark keeps the command from guessing a code page.
scratch_csv <- function(cells, folder) {
  cells[] <- paste0("\"", gsub("\"", "\"\"", cells, fixed = TRUE), "\"")
  lines <- do.call(paste, c(lapply(seq_len(ncol(cells)), function(j) cells[, j]), sep = ","))
  lines[1] <- paste0("\ufeff", lines[1])
  scratch_file(lines, folder, ".csv")
}

# Every cell is kept as text.
read_csv <- function(path) {
  utils::read.csv(path, colClasses = "character", na.strings = character(), check.names = FALSE, encoding = "UTF-8")
}

toml_string <- function(text) {
  # The command tidies typographic quotes and spaces in a file, so those are escaped too.
  for (code in c(0x5c, 1:31, 0x22, 0x27, 0x7f, 0xa0, 0x201c, 0x201d)) {
    text <- gsub(intToUtf8(code), sprintf("\\u%04X", as.integer(code)), text, fixed = TRUE)
  }
  paste0("\"", text, "\"")
}

# Control characters in a saved report's names must not reach the terminal.
say <- function(...) writeLines(gsub("[\\x01-\\x09\\x0b-\\x1f\\x7f-\\x9f]", "?", c(...), perl = TRUE))

say_fields <- function(fields) {
  if (length(fields)) say(paste0("  ", format(names(fields), width = 16), "  ", fields))
}
