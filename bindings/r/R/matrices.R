# Stage matrices, and their stages' names.

is_table <- function(value) is.data.frame(value) || length(dim(value)) > 1

# The text of each entry, and the stages' names or NULL.
stage_matrix <- function(value, key) {
  if (isS4(value)) value <- as.matrix(value)
  if (length(dim(value)) != 2 || nrow(value) != ncol(value) || nrow(value) == 0) {
    refuse(
      key, "is ", paste(dim(value), collapse = " by "), "; give a square matrix",
      if (is.data.frame(value)) ". If a column holds the names, use read.csv(row.names = 1)"
    )
  }
  rows <- rownames(value)
  if (is.data.frame(value)) {
    # as.matrix() would round the numbers if any column held text.
    texts <- unlist(lapply(value, scalar_texts, key), use.names = FALSE)
    if (.row_names_info(value) < 0) rows <- NULL
  } else {
    texts <- scalar_texts(if (is.table(value)) unclass(value) else value, key)
  }
  cells <- matrix(trimws(texts), nrow(value))
  bad <- grep("^$|[\\s,;\\[\\]#\"']", cells, perl = TRUE)
  if (length(bad)) refuse(key, "must hold one number or range, with no spaces,", place_of(cells, bad[1]))
  list(cells = cells, stages = margin_names(rows, colnames(value), key))
}

# Whether labels like `V2`, `V1` count the stages out of order, as they do once a table without names has been sorted.
is_shuffled_count <- function(labels) {
  if (!all(grepl("^[VX]?[0-9]{1,9}$", labels))) return(FALSE)
  numbers <- as.integer(sub("^[VX]", "", labels))
  is.unsorted(numbers) && setequal(numbers, seq_along(numbers) - (0L %in% numbers))
}

margin_names <- function(rows, columns, key) {
  named <- function(labels) {
    if (is_shuffled_count(labels)) {
      refuse(key, "has numbered rows or columns that are out of order; sort them, or give the stages names")
    }
    # R makes these up for a table that has no names.
    counts <- lapply(c("V", "X"), paste0, seq_along(labels))
    if (length(labels) && !list(labels) %in% counts) scalar_texts(labels, key)
  }
  rows <- named(rows)
  columns <- named(columns)
  if (is.null(rows) || is.null(columns)) return(rows %||% columns)
  # read.csv() turns the column `seed bank` into `seed.bank`.
  if (!identical(rows, columns) && !identical(make.names(rows, unique = TRUE), columns)) {
    refuse(key, "names its rows and columns differently: ", first_difference(rows, columns))
  }
  rows
}

first_difference <- function(a, b) {
  if (length(a) != length(b)) return(paste(length(a), "stages against", length(b)))
  at <- which(a != b)[1]
  paste0("stage ", at, " is `", a[at], "` against `", b[at], "`; use the same names in the same order")
}

# The names in a list of them by key, which must all agree.
agreed_names <- function(names_by_key) {
  given <- Filter(Negate(is.null), names_by_key)
  for (key in names(given)[-1]) {
    if (!identical(given[[key]], given[[1]])) {
      refuse(key, "and `", names(given)[1], "` name different stages: ", first_difference(given[[key]], given[[1]]))
    }
  }
  if (length(given)) given[[1]]
}

# From a vector of names, or one string that lists them as the command does.
stage_names <- function(value, key) {
  texts <- scalar_texts(value, key)
  if (length(texts) > 1) return(texts)
  trimws(strsplit(texts, if (grepl(";", texts, fixed = TRUE)) ";" else ",", fixed = TRUE)[[1]])
}

names_text <- function(stages, key) {
  if (any(grepl(";", stages, fixed = TRUE))) refuse(key, "has a stage with `;` in its name; rename it")
  paste0(stages, ";", collapse = "")
}

matrix_text <- function(matrix) paste(apply(matrix$cells, 1, paste, collapse = " "), collapse = "; ")

# In a file, the command can match its stages by name with those of a matrix that R has not seen.
matrix_file <- function(matrix, folder) {
  labels <- matrix$stages %||% paste0("V", seq_len(nrow(matrix$cells)))
  paste0("matrix(\"", scratch_csv(rbind(c("", labels), cbind(labels, matrix$cells)), folder), "\")")
}
