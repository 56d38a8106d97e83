# Simulations, which measure and prove nothing.

simulate <- function(..., .dx = NULL, .dt = NULL, .domain = NULL, .duration = NULL, .release = NULL,
                     .habitat = NULL, .effort = NULL) {
  arguments <- list(...)
  # This masks stats::simulate, so whatever does not start from a model's name or a file goes there.
  keys <- names(arguments) %||% character(length(arguments))
  first <- c(which(keys == ""), which(keys == "object"), which(keys == "model"))[1]
  if (!is.na(first) && (is.object(arguments[[first]]) || !is.character(arguments[[first]]))) {
    return(stats::simulate(...))
  }
  folder <- scratch_folder()
  on.exit(unlink(folder, recursive = TRUE))
  settings <- list(
    dx = .dx, dt = .dt, domain = .domain, duration = .duration, release = .release, habitat = .habitat, effort = .effort
  )
  table <- file.path(folder, "course.csv")
  flags <- unlist(Map(number_flag, names(settings), settings), use.names = FALSE)
  # A bounded habitat has no front to follow.
  if (is.null(.habitat)) flags <- c(flags, paste0("--csv=", table))
  json <- ask("simulate", new_problem(arguments), flags, folder)
  course <- if (is.null(.habitat)) read_csv(table) else data.frame(kind = "", time = "", place = "")
  new_simulation(json, course)
}

new_simulation <- function(json, course) {
  data <- parse_json(json)
  rows <- function(kind, columns) {
    cells <- as.list(course)[columns]
    data.frame(lapply(cells, function(column) as.double(column[course[[1]] == kind])), check.names = FALSE)
  }
  proved <- data[["proved"]]
  speeds <- c("speed", "linear_speed", "front_speed")
  proved[speeds] <- lapply(speeds, function(name) enclosure(proved[[name]]))
  structure(class = "lindet_simulation", list(
    problem = unlist(data[["problem"]]),
    fate = data[["fate"]],
    reason = data[["reason"]] %||% NA_character_,
    measured_speed = data[["measured_speed"]] %||% NA_real_,
    error_estimate = data[["error_estimate"]] %||% NA_real_,
    growth_rate = data[["growth_rate"]] %||% NA_real_,
    behind = unlist(data[["behind"]]),
    proved = proved,
    front = rows("front", 2:3),
    profiles = rows("profile", -1),
    json = json
  ))
}

print.lindet_simulation <- function(x, ...) {
  say(paste("lindet simulation, which is no proof:", x$problem[["model"]]))
  measured <- function(value, digits) if (!is.na(value)) format(value, digits = digits)
  proved <- Filter(is.list, parse_json(x$json)[["proved"]])
  say_fields(c(
    fate = x$fate,
    reason = if (!is.na(x$reason)) x$reason,
    measured_speed = measured(x$measured_speed, 5),
    error_estimate = measured(x$error_estimate, 2),
    growth_rate = measured(x$growth_rate, 3),
    stats::setNames(vapply(proved, ends_text, ""), sprintf("proved %s", names(proved)))
  ))
  invisible(x)
}

as.data.frame.lindet_simulation <- function(x, row.names = NULL, optional = FALSE, ..., what = c("front", "profiles")) {
  as.data.frame(x[[match.arg(what)]], row.names = row.names)
}
