# Errors and warnings with classes to catch.

fail <- function(class, message, ...) {
  stop(errorCondition(message, ..., class = c(class, "lindet_error")))
}

refuse <- function(key, ...) {
  fail("lindet_input_error", paste0("`", key, "` ", ...))
}

caution <- function(message) {
  warning(warningCondition(message, class = "lindet_warning"))
}

`%||%` <- function(value, otherwise) if (is.null(value)) otherwise else value
