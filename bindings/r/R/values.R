# R's values as the command's text.

# The text of each element: a string as typed, and a number as its shortest decimal.
scalar_texts <- function(value, key) {
  if (is.atomic(value) && anyNA(value)) {
    at <- which(is.na(value))[1]
    refuse(key, "holds NA or NaN", place_of(value, at), "; give a number")
  }
  if (!is_plain(value)) refuse(key, "is of class ", class(if (is.matrix(value)) value[0] else value)[1], "; give numbers or text")
  if (length(value) == 0) refuse(key, "is empty; give it a value")
  if (is.character(value)) return(as_utf8(as.vector(value), key))
  if (any(is.infinite(value))) {
    refuse(key, "is infinite", place_of(value, which(is.infinite(value))[1]), "; give a finite number")
  }
  shortest_decimal(value)
}

# A class, such as a factor's or a date's, gives the stored numbers another meaning.
is_plain <- function(value) (is.numeric(value) || is.character(value)) && all(oldClass(value) == "AsIs")

place_of <- function(value, at) {
  if (is.matrix(value)) {
    paste0(" at row ", row(value)[at], ", column ", col(value)[at])
  } else if (length(value) > 1) {
    paste0(" at position ", at)
  }
}

# A number, a range or text.
value_text <- function(value, key) {
  if (inherits(value, "lindet_kernel")) return(kernel_text(value, key))
  texts <- scalar_texts(value, key)
  if (length(texts) > 2) refuse(key, "has ", length(texts), " values; give one, or the two ends of a range")
  paste(texts, collapse = "..")
}

# The text of a parameter that is no matrix.
parameter_text <- function(value, key, problem) {
  if (is_kernel_key(key, problem)) {
    kernel_text(value, key)
  } else if (is_stage_key(key, problem, "stages")) {
    names_text(stage_names(value, key), key)
  } else {
    value_text(value, key)
  }
}

# An axis, like list(a2 = c(1, 8)) or "a2=1..8".
axis_flag <- function(name, axis) {
  key <- paste0(".", name)
  if (is_string(axis) && is.null(names(axis))) return(paste0("--", name, "=", as_utf8(axis, key)))
  if (length(axis) != 1 || is.null(names(axis))) refuse(key, "must name one key and its range, like list(a2 = c(1, 8))")
  varied <- checked_keys(names(axis))
  paste0("--", name, "=", varied, "=", value_text(axis[[1]], varied))
}
