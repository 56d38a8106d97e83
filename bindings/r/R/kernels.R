# Dispersal kernels. They become text only in a call, so that a refusal can name the key.

new_kernel <- function(family, parts, weights = NULL) {
  structure(list(family = family, parts = parts, weights = weights), class = "lindet_kernel")
}

radial <- function(kernel) new_kernel("radial", list(kernel))

dispersal <- function(...) {
  parts <- list(...)
  if (length(parts) < 2 || !is_string(parts[[1]]) || !is.null(names(parts))) {
    refuse("dispersal", "takes a family and its numbers in order, without names, like dispersal(\"wald\", 2.8, 3.3)")
  }
  new_kernel(parts[[1]], parts[-1])
}

mixture <- function(..., weights) {
  if (missing(weights) || length(weights) != ...length()) refuse("weights", "must have one number for each kernel")
  new_kernel("mixture", list(...), weights)
}

# The texts as a kernel's arguments, of which each must stay one.
arguments_text <- function(texts, key) {
  at <- grep("[,;]", texts)[1]
  if (!is.na(at)) {
    refuse(key, "holds `", texts[at], "`", place_of(texts, at), ", which is not one number; write a decimal point, or use read.csv2()")
  }
  paste0("(", paste(texts, collapse = ", "), ")")
}

kernel_text <- function(kernel, key) {
  if (is_string(kernel)) return(as_utf8(kernel, key))
  if (!inherits(kernel, "lindet_kernel")) {
    if (NCOL(kernel) > 1 || is.data.frame(kernel)) refuse(key, "is a table; give its column of distances")
    return(paste0("sample", arguments_text(scalar_texts(kernel, key), key)))
  }
  texts <- function(convert) vapply(kernel$parts, convert, "", key)
  switch(kernel$family,
    radial = paste0("radial(", texts(kernel_text), ")"),
    mixture = {
      if (any(vapply(kernel$parts, function(part) is.list(part) && !is.null(part$weights), NA))) {
        refuse(key, "has a mixture inside a mixture; list all the kernels in one")
      }
      paste0(scalar_texts(kernel$weights, key), "*", texts(kernel_text), collapse = " + ")
    },
    sample = {
      if (length(kernel$parts) > 1 && any(lengths(kernel$parts) > 1)) {
        refuse(key, "has several vectors in one sample; join distances by c(), or weight them by rep(distances, counts)")
      }
      paste0("sample", arguments_text(unlist(lapply(kernel$parts, scalar_texts, key)), key))
    },
    paste0(kernel$family, arguments_text(texts(value_text), key))
  )
}

format.lindet_kernel <- function(x, ...) kernel_text(x, "kernel")

print.lindet_kernel <- function(x, ...) {
  text <- format(x)
  say(if (nchar(text) > 200) paste0(substr(text, 1, 200), "...") else text)
  invisible(x)
}
