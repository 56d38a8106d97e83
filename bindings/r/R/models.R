# The command's list of models.

catalogues <- new.env()

# The models by name, asked once of each command.
catalogue <- function() {
  command <- command_path()
  if (is.null(catalogues[[command]])) {
    folder <- scratch_folder()
    on.exit(unlink(folder, recursive = TRUE))
    all <- parse_json(read_utf8(run_command(c("models", "--json"), folder)$output))
    catalogues[[command]] <- stats::setNames(all, pluck(all, "model"))
  }
  catalogues[[command]]
}

pluck <- function(records, field) vapply(records, `[[`, "", field, USE.NAMES = FALSE)

records_frame <- function(records, fields) {
  as.data.frame(lapply(stats::setNames(nm = fields), pluck, records = records))
}

models <- function(model = NULL) {
  all <- catalogue()
  if (is.null(model)) return(records_frame(all, c("model", "summary", "source")))
  if (!is_string(model) || !model_name(model) %in% names(all)) {
    refuse("model", "must be one of ", paste(names(all), collapse = ", "))
  }
  own <- all[[model_name(model)]]
  keys <- records_frame(own[["keys"]], c("name", "meaning", "domain", "example"))
  structure(keys, equations = unlist(own[["equations"]]))
}
