# Between doubles and decimals. R's own parser is not correctly rounded, so C's is used, through jsonlite.

# Evaluates `code` while C's conversions use a decimal point.
with_point <- function(code) {
  locale <- Sys.getlocale("LC_NUMERIC")
  if (locale != "C") {
    on.exit(suppressWarnings(Sys.setlocale("LC_NUMERIC", locale)))
    Sys.setlocale("LC_NUMERIC", "C")
  }
  code
}

parse_json <- function(text) with_point(jsonlite::parse_json(text))

nearest_double <- function(decimals) {
  as.double(unlist(parse_json(paste0("[", paste(decimals, collapse = ","), "]"))))
}

# The shortest decimal that gives back each finite double.
shortest_decimal <- function(x) {
  x <- as.double(x)
  text <- rep("0", length(x))
  open <- x != 0
  offer <- function(at, decimals) {
    fits <- nearest_double(decimals) == x[at]
    text[at[fits]] <<- decimals[fits]
    open[at[fits]] <<- FALSE
  }
  subnormal <- abs(x) < .Machine$double.xmin
  for (digits in if (any(open & subnormal)) 1:17 else 15:17) {
    # A normal double tells all decimals of 15 digits apart, so "%.15g" finds any shorter one too.
    at <- which(open & (subnormal | digits >= 15))
    offer(at, with_point(sprintf("%.*g", digits, x[at])))
    if (digits == 16) {
      # Doubles lie twice as far apart above a power of two, so the next decimal may fit though the nearest does not.
      at <- which(open & abs(x) == 2^binary_exponent(abs(x)))
      near <- with_point(sprintf("%.15e", x[at]))
      last <- regexpr("e", near, fixed = TRUE) - 1L
      substr(near, last, last) <- chartr("012345678", "123456789", substr(near, last, last))
      offer(at, near)
    }
  }
  text
}

binary_exponent <- function(size) {
  exponent <- floor(log2(size))
  exponent - (2^exponent > size)
}

# The next double in a direction, which is -1 or 1.
next_double <- function(x, direction) {
  exponent <- binary_exponent(abs(x))
  exponent <- exponent - (abs(x) == 2^exponent & sign(x) != direction)
  moved <- x + direction * 2^pmax(exponent, -1022) * 2^-52
  ifelse(is.finite(x), moved, ifelse(sign(x) == direction, x, sign(x) * .Machine$double.xmax))
}

# Each decimal as sign * 0.digits * 10^exponent, with no zero at either end of the digits.
decimal_parts <- function(text) {
  mantissa <- sub("^[-+]?([0-9.]*).*", "\\1", text, perl = TRUE)
  power <- as.double(sub("^[^eE]*[eE]?", "", text, perl = TRUE))
  power[is.na(power)] <- 0
  decimals <- nchar(sub("^[0-9]*[.]?", "", mantissa, perl = TRUE))
  digits <- sub("^0+", "", sub(".", "", mantissa, fixed = TRUE), perl = TRUE)
  list(
    sign = ifelse(startsWith(text, "-"), -1, 1) * nzchar(digits),
    exponent = power + nchar(digits) - decimals,
    digits = sub("0+$", "", digits, perl = TRUE)
  )
}

# The sign of a - b, for two lists of parts.
compare_parts <- function(a, b) {
  # A radix sort orders by bytes, whatever the locale.
  sorted <- sort(unique(c(a$digits, b$digits)), method = "radix")
  by_digits <- sign(match(a$digits, sorted) - match(b$digits, sorted))
  by_size <- ifelse(a$exponent == b$exponent, by_digits, sign(a$exponent - b$exponent))
  ifelse(a$sign == b$sign, a$sign * by_size, sign(a$sign - b$sign))
}

round_decimal <- function(text, direction) {
  parts <- decimal_parts(text)
  x <- parts$sign * nearest_double(sprintf("0.%s0e%.0f", parts$digits, parts$exponent))
  excess <- sign(x)
  # Printing is monotone, so a double that prints above a decimal of no more digits lies above it.
  # If they print alike, all of the double's digits, at most 767, settle it.
  open <- which(is.finite(x))
  for (places in c(24L, 767L)) {
    own <- lapply(parts, `[`, open)
    printed <- with_point(sprintf("%.*e", pmin(pmax(places, nchar(own$digits)), 767L), x[open]))
    excess[open] <- compare_parts(decimal_parts(printed), own)
    open <- open[excess[open] == 0]
  }
  inside <- which(excess == -direction)
  x[inside] <- next_double(x[inside], direction)
  x
}

round_fraction <- function(text, direction) {
  ends <- function(part) c(round_decimal(part, -1), round_decimal(part, 1))
  parts <- strsplit(text, "/", fixed = TRUE)[[1]]
  quotients <- outer(ends(parts[1]), ends(parts[2]), "/")
  if (anyNA(quotients)) direction * Inf else next_double(direction * max(direction * quotients), direction)
}

# The command's numbers as doubles, rounded down (-1) or up (1). What is no number is NA.
outward <- function(text, direction) {
  distinct <- unique(as.vector(text))
  # In a report that was edited, the command also accepts spaces around a number, and the Unicode minus.
  plain <- gsub("\u2212", "-", gsub("^\\s+|\\s+$|\\s*(/)\\s*", "\\1", distinct, perl = TRUE), fixed = TRUE)
  number <- "[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?"
  x <- unname(c("inf" = Inf, "-inf" = -Inf)[plain])
  fraction <- grepl(paste0("^", number, "/", number, "$"), plain, perl = TRUE)
  decimal <- grepl(paste0("^", number, "$"), plain, perl = TRUE)
  x[decimal] <- round_decimal(plain[decimal], direction)
  x[fraction] <- vapply(plain[fraction], round_fraction, 0, direction)
  x[match(text, distinct)]
}

# The same for millions of numbers, but up to one double wider: the nearest double's neighbour is always beyond.
outward_quickly <- function(text, direction) {
  plain <- text != "0" & grepl("^-?(0|[1-9][0-9]{0,14})([.][0-9]+)?(e-?[0-9]+)?$", text, perl = TRUE)
  x <- numeric(length(text))
  x[plain] <- next_double(nearest_double(text[plain]), direction)
  x[!plain] <- outward(text[!plain], direction)
  x
}

# From a report's {"lo": ..., "hi": ...}, which may be missing.
enclosure <- function(ends) {
  c(lo = outward(ends[["lo"]] %||% "", -1), hi = outward(ends[["hi"]] %||% "", 1))
}
