//! The compiled part of the Python package. Values arrive as the text that the command takes, and results leave as JSON.

mod answers;
mod batch;
mod errors;
mod worker;

use errors::{bad_input, not_verified};
use lindet::{Axis, Draft, InputError, Model, Options, Settings, plot};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use worker::{Cores, Flag, run};

/// Keys with their values.
type Entries = Vec<(String, String)>;

/// How hard to try.
#[derive(FromPyObject)]
struct Effort {
    digits: Option<u32>,
    budget: Option<u32>,
    barriers: bool,
    sensitivity: bool,
}

impl Effort {
    fn options(&self) -> PyResult<Options> {
        let options = Options::default().barriers(self.barriers).sensitivity(self.sensitivity);
        let options = self.budget.into_iter().fold(options, Options::budget);
        self.digits.into_iter().try_fold(options, Options::digits).map_err(bad_input)
    }
}

fn until(options: Options, flag: Flag) -> Options {
    options.stop_when(move || flag.is_raised())
}

fn draft(model: &str, entries: &Entries) -> Result<Draft, InputError> {
    let mut draft = Draft::named(model)?;
    entries.iter().try_for_each(|(key, value)| draft.add(key, value))?;
    Ok(draft)
}

#[pyclass(frozen, module = "lindet._native")]
struct Problem(lindet::Problem);

#[pymethods]
impl Problem {
    #[new]
    fn new(py: Python<'_>, model: String, entries: Entries) -> PyResult<Self> {
        run(py, Cores::One, move |_| draft(&model, &entries)?.build())?.map(Self).map_err(bad_input)
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    fn certify(&self, py: Python<'_>, effort: Effort) -> PyResult<String> {
        let (problem, options) = (self.0.clone(), effort.options()?);
        let cores = if problem.has_ranges() { Cores::All } else { Cores::One };
        run(py, cores, move |flag| answers::report(&lindet::certify_with(&problem, &until(options, flag))))
    }

    fn threshold(&self, py: Python<'_>, key: String, effort: Effort) -> PyResult<String> {
        let (problem, options) = (self.0.clone(), effort.options()?);
        let work =
            move |flag| lindet::threshold(&problem, &key, &until(options, flag)).map(|own| answers::report(&own));
        run(py, Cores::All, work)?.map_err(bad_input)
    }

    /// The cells and their picture. An axis is a key, and whether it is logarithmic.
    fn map(&self, py: Python<'_>, x: (String, bool), y: (String, bool), effort: Effort) -> PyResult<(String, String)> {
        let (problem, options) = (self.0.clone(), effort.options()?);
        let [x, y] = [x, y].map(|(key, is_log)| if is_log { Axis::logarithmic(&key) } else { Axis::linear(&key) });
        let work = move |flag| {
            let map = lindet::map(&problem, x, y, &until(options, flag))?;
            Ok((answers::map(&map), plot::map::svg(&problem, &map)))
        };
        let (cells, picture) = run(py, Cores::All, work)?.map_err(bad_input)?;
        Ok((cells, picture.map_err(|error| PyRuntimeError::new_err(error.to_string()))?))
    }

    #[pyo3(signature = (*, dx=None, dt=None, domain=None, duration=None, release=None, habitat=None, effort=None))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn simulate(
        &self,
        py: Python<'_>,
        dx: Option<f64>,
        dt: Option<f64>,
        domain: Option<f64>,
        duration: Option<f64>,
        release: Option<f64>,
        habitat: Option<f64>,
        effort: Option<f64>,
    ) -> PyResult<String> {
        let mut settings = Settings::default();
        settings = dx.into_iter().fold(settings, Settings::spacing);
        settings = dt.into_iter().fold(settings, Settings::step);
        settings = domain.into_iter().fold(settings, Settings::domain);
        settings = duration.into_iter().fold(settings, Settings::duration);
        settings = release.into_iter().fold(settings, Settings::release);
        settings = habitat.into_iter().fold(settings, Settings::habitat);
        settings = effort.into_iter().fold(settings, Settings::effort);
        let problem = self.0.clone();
        let work = move |flag: Flag| {
            lindet::simulate(&problem, &settings.stop_when(move || flag.is_raised()))
                .map(|own| answers::simulation(&own))
        };
        run(py, Cores::One, work)?.map_err(bad_input)
    }
}

/// The statement that was checked, and the checker's own report.
#[pyfunction]
fn verify(py: Python<'_>, text: String, effort: Effort) -> PyResult<(String, String)> {
    let options = effort.options()?;
    let work = move |flag| {
        let verified = lindet::verify_with(&text, &until(options, flag))?;
        Ok((verified.to_string(), answers::report(verified.report())))
    };
    run(py, Cores::All, work)?.map_err(not_verified)
}

/// An answer for each row, whose entries replace those that are shared.
#[pyfunction]
fn certify_rows(py: Python<'_>, model: &str, shared: Entries, rows: Vec<Entries>, effort: Effort) -> PyResult<String> {
    let (shared, options) = (draft(model, &shared).map_err(bad_input)?, effort.options()?.verdicts_only());
    run(py, Cores::All, move |flag| batch::answers(&shared, &rows, &until(options, flag.clone()), &flag))
}

/// The name by which the model knows a key.
#[pyfunction]
fn key_name(model: &str, key: &str) -> PyResult<String> {
    Draft::named(model).and_then(|draft| draft.key_name(key)).map_err(bad_input)
}

#[pyfunction]
fn describe(model: &str) -> PyResult<String> {
    Ok(answers::model(Draft::named(model).map_err(bad_input)?.model()))
}

#[pymodule(name = "_native")]
fn native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("BACKEND", lindet::BACKEND)?;
    module.add("MOST_BUDGET", lindet::limits::BUDGET)?;
    module.add("MOST_DIGITS", lindet::limits::DIGITS)?;
    module.add("REPORT_BYTES", lindet::limits::REPORT_BYTES)?;
    module.add("MODELS", Vec::from_iter(Model::ALL.iter().map(|model| model.as_str())))?;
    module.add_class::<Problem>()?;
    module.add_function(wrap_pyfunction!(verify, module)?)?;
    module.add_function(wrap_pyfunction!(certify_rows, module)?)?;
    module.add_function(wrap_pyfunction!(key_name, module)?)?;
    module.add_function(wrap_pyfunction!(describe, module)?)
}
