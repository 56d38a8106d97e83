\name{lindet-package}
\alias{lindet-package}
\alias{lindet}
\alias{lindet_available}
\title{Prove How Fast a Biological Invasion Spreads}
\description{
The package calls the \command{lindet} command, with no shell. Install that with
\code{cargo install --locked --path .} in a checkout of the project. It is looked for on the \env{PATH} and in
cargo's folder, unless the option \code{lindet.path} or the environment variable \env{LINDET_PATH} gives its path.
}
\usage{lindet_available()}
\value{Whether the command is found.}
\section{Parameters}{
A double means the shortest decimal that gives it back, so \code{0.1} is exactly 1/10. A string goes as typed, so write
\code{"2/3"} for that fraction. A pair is a range. \code{NA}, \code{NaN}, \code{Inf}, \code{NULL}, factors and logicals are refused.

\code{stays} and \code{moves} are square matrices or data frames, whose entries lead from the column's stage to the row's.
Their names, if any, must agree. For kernels, see \code{\link{radial}}.

Options start with a dot, so they never take a parameter's name.
}
\section{Conditions}{
Errors have the class \code{lindet_error}, and one of \code{lindet_input_error}, \code{lindet_rejected},
\code{lindet_missing_command} and \code{lindet_command_error}. Warnings have the class \code{lindet_warning}.
}
\examples{lindet_available()}
