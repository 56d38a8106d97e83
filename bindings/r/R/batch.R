# One problem for each row of a data frame.

batch <- function(..., .digits = NULL, .budget = NULL, .barriers = TRUE, .decimals = FALSE) {
  folder <- scratch_folder()
  on.exit(unlink(folder, recursive = TRUE))
  arguments <- list(...)
  is_data <- vapply(arguments, is.data.frame, NA) & (names(arguments) %||% "") == ""
  if (sum(is_data) != 1) refuse("batch", "takes one data frame, without a name, like batch(\"fisher\", sites)")
  data <- as.data.frame(arguments[is_data][[1]])
  names(data)[is.na(names(data))] <- "NA"
  problem <- new_problem(arguments[!is_data])
  problem$equations <- c(problem$equations, unlist(data[endsWith(names(data), "_next")], use.names = FALSE))
  keep_decimals <- is_on(.decimals, ".decimals")

  # The rows' numbers keep an empty row from being skipped, and show that the answers line up.
  numbers <- sprintf("%d", seq_len(nrow(data)))
  keys <- as_utf8(names(data), "a column's name")
  columns <- Map(column_texts, data, keys, MoreArgs = list(problem = problem, folder = folder))
  cells <- matrix(c(numbers, unlist(columns, use.names = FALSE)), nrow(data), length(keys) + 1)
  table <- scratch_csv(rbind(c(".row", keys), cells), folder)
  flags <- c("--decimal=point", effort_flags(.digits, .budget, .barriers))
  run <- run_command(c("batch", flags, problem_words(problem, folder)), folder, table, option_hint(problem, "batch"))
  answers <- read_csv(run$output)
  if (!identical(answers[[1]], numbers)) fail("lindet_command_error", "the answers do not line up with the rows")
  if (run$status != 0) caution(run$complaint)

  answers <- answers[match("invasion", names(answers)):ncol(answers)]
  taken <- names(data) %in% names(answers)
  names(data)[taken] <- paste0("input_", names(data)[taken])
  for (name in names(answers)) data[[name]] <- answer_column(answers[[name]], name, keep_decimals)
  class(data) <- c("lindet_batch", "data.frame")
  data
}

# Only the command knows which columns are keys. So a cell that can be no parameter is sent as a mark like <NA>,
# which makes a bad row under a key, and does no harm under a label.
column_texts <- function(column, key, problem, folder) {
  if (is.list(column) && all(oldClass(column) == "AsIs")) {
    return(vapply(column, cell_text, "", key, problem, folder))
  }
  if (!is_plain(column) || NCOL(column) != 1) return(rep(paste0("<", class(column)[1], ">"), NROW(column)))
  bad <- is.na(column) | is.infinite(column)
  texts <- character(length(column))
  texts[bad] <- paste0("<", column[bad], ">")
  if (!all(bad)) texts[!bad] <- scalar_texts(column[!bad], key)
  texts
}

cell_text <- function(value, key, problem, folder) {
  if (is_matrix(value, key, problem)) return(matrix_file(stage_matrix(value, key), folder))
  tryCatch(parameter_text(value, key, problem), lindet_input_error = function(error) {
    paste0("<", conditionMessage(error), ">")
  })
}

answer_column <- function(texts, name, keep_decimals) {
  if (keep_decimals || !grepl("_(lo|hi)$", name)) return(replace(texts, texts == "", NA))
  outward(texts, if (endsWith(name, "_lo")) -1 else 1)
}
