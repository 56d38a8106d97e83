# From a verb's `...` to the problem that the command reads.
#
# The verbs have no argument before `...`, as R would match `m` or `mod` to `model`.
# Their options start with a dot, which no key does.

new_problem <- function(arguments) {
  keys <- names(arguments) %||% character(length(arguments))
  is_source <- keys %in% c("", "model")
  if (sum(is_source) != 1 || !is_string(arguments[is_source][[1]])) {
    refuse("model", "must be one model's name or problem file, and every parameter must have a name")
  }
  source <- arguments[is_source][[1]]
  parameters <- stats::setNames(arguments[!is_source], checked_keys(keys[!is_source]))
  is_file <- !model_name(source) %in% names(catalogue())
  text <- if (is_file) file_outline(source) else ""
  stated <- regmatches(text, regexec("(?im)(?:^|\r)\\W*model\\W*=\\W*(\\w[\\w -]*)", text, perl = TRUE))[[1]][2]
  list(
    source = if (is_file) path.expand(source) else model_name(source),
    is_file = is_file,
    model = model_name(if (is_file) stated else source),
    parameters = parameters,
    equations = c(text, unlist(Filter(is_string, parameters), use.names = FALSE))
  )
}

model_name <- function(text) gsub("[ _]", "-", tolower(trimws(text)))

# A problem file's ASCII, less its comments. It only tells which keys are kernels and matrices.
file_outline <- function(path) {
  if (!utils::file_test("-f", path)) return("")
  bytes <- read_bytes(path)
  gsub("#[^\r\n]*", "", rawToChar(bytes[bytes > 0 & bytes < 128]), perl = TRUE)
}

checked_keys <- function(keys) {
  keys <- as_utf8(keys, "a parameter's name")
  for (key in keys[startsWith(keys, ".")]) refuse(key, "is not an option of this function")
  for (key in keys[grepl("^$|[=[:cntrl:]]", keys)]) refuse(key, "is no name for a parameter")
  for (key in keys[duplicated(keys)]) refuse(key, "is given twice; keep one")
  keys
}

is_stage_key <- function(key, problem, among) identical(problem$model, "stage-structured") && tolower(key) %in% among

is_matrix <- function(value, key, problem) is_table(value) && is_stage_key(key, problem, c("stays", "moves"))

is_kernel_key <- function(key, problem) {
  if (problem$model %in% c("recursion", "reaction-diffusion")) {
    return(any(grepl(paste0("disperse(", key, ","), gsub("\\s", "", problem$equations), fixed = TRUE)))
  }
  keys <- catalogue()[[problem$model]][["keys"]]
  any(vapply(keys, function(own) own$domain == "a kernel" && tolower(own$name) == tolower(key), NA))
}

# Each parameter's text by key. With `inline`, a pair of matrices needs no files.
parameter_texts <- function(problem, folder, inline) {
  values <- problem$parameters
  keys <- names(values)
  tables <- vapply(keys, function(key) is_matrix(values[[key]], key, problem), NA)
  matrices <- Map(stage_matrix, values[tables], keys[tables])
  listed <- keys[vapply(keys, is_stage_key, NA, problem, "stages")]
  stages <- agreed_names(c(lapply(matrices, `[[`, "stages"), Map(stage_names, values[listed], listed)))

  texts <- stats::setNames(character(length(keys)), keys)
  texts[!tables] <- vapply(keys[!tables], function(key) parameter_text(values[[key]], key, problem), "")
  if (inline && length(matrices) == 2) {
    texts[tables] <- vapply(matrices, matrix_text, "")
    if (length(stages) && !length(listed)) texts[["stages"]] <- names_text(stages, names(matrices)[1])
  } else {
    texts[tables] <- vapply(matrices, matrix_file, "", folder)
  }
  texts
}

# The parameters as words. A command line is short, so long lists of distances go into files.
problem_words <- function(problem, folder) {
  texts <- parameter_texts(problem, folder, inline = FALSE)
  for (at in which(nchar(texts, "bytes") > 8000)) {
    found <- gregexpr("(?<=sample\\()[-+0-9eE., ]{1000,}+(?=\\))", texts[at], perl = TRUE)
    files <- vapply(strsplit(regmatches(texts[at], found)[[1]], ",", fixed = TRUE), function(distances) {
      scratch_file(c("distance", trimws(distances)), folder, ".csv")
    }, "")
    regmatches(texts[at], found) <- list(sprintf("\"%s\", distance", files))
  }
  c("--", problem$source, paste0(names(texts), "=", texts, recycle0 = TRUE))
}

# Added to a refusal, if a parameter is named like an option of the verb.
option_hint <- function(problem, verb) {
  meant <- intersect(paste0(".", names(problem$parameters)), names(formals(get(verb, topenv()))))
  if (length(meant)) paste0("Options start with a dot: did you mean `", meant[1], "`?")
}

# The command's JSON for a problem. It reads a model's parameters from standard input, and a file's from words.
ask <- function(verb, problem, flags, folder) {
  input <- NULL
  if (problem$is_file) {
    words <- problem_words(problem, folder)
  } else {
    texts <- c(model = problem$source, parameter_texts(problem, folder, inline = TRUE))
    input <- scratch_file(paste(toml_string(names(texts)), "=", toml_string(texts)), folder, ".toml")
    words <- "-"
  }
  run <- run_command(c(verb, "--json", flags, words), folder, input, option_hint(problem, verb))
  read_utf8(run$output)
}
