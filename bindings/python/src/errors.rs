//! The library's errors as the package's exceptions.

use lindet::VerifyError;
use pyo3::PyErr;

pyo3::import_exception!(lindet._errors, InputError);
pyo3::import_exception!(lindet._errors, RejectedError);

pub fn bad_input(error: lindet::InputError) -> PyErr {
    InputError::new_err((error.to_string(), error.key().map(String::from)))
}

pub fn not_verified(error: VerifyError) -> PyErr {
    let message = error.to_string();
    match error {
        VerifyError::Rejected { claim, .. } => RejectedError::new_err((message, claim)),
        VerifyError::Unreadable(error) => bad_input(error),
        _ => InputError::new_err((message,)),
    }
}
