//! Does long work on another thread, while the caller waits without the interpreter and watches for Ctrl-C.

use crate::errors::bad_input;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// As much as a command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// How long a signal may wait.
const PATIENCE: Duration = Duration::from_millis(30);

/// Raised once nobody waits for the result.
#[derive(Clone, Default)]
pub struct Flag(Arc<AtomicBool>);

impl Flag {
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Work for one core stays out of the pool, so that it never queues behind a map.
#[derive(PartialEq)]
pub enum Cores {
    One,
    All,
}

/// The threads of this process. A fork, as by `multiprocessing`, inherits a pool without its threads, and so needs another.
///
/// The caller holds the interpreter, so no fork finds the lock taken.
fn pool(_: Python<'_>) -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);
    let (mut known, process) = (POOL.lock().unwrap_or_else(PoisonError::into_inner), std::process::id());
    if let Some((_, pool)) = known.filter(|(owner, _)| *owner == process) {
        return Ok(pool);
    }
    let pool = ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
    let pool = &*Box::leak(Box::new(pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?));
    *known = Some((process, pool));
    Ok(pool)
}

/// If a signal's handler raises an exception, so does this at once. The work is then told to stop, and its result is dropped.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    cores: Cores,
    work: impl FnOnce(Flag) -> T + Send + 'static,
) -> PyResult<T> {
    // A new thread inherits the caller's rounding mode, and the pool would keep it for good. Reading a problem checks it.
    "fisher D=1 r=1".parse::<lindet::Problem>().map_err(bad_input)?;
    let pool = (cores == Cores::All).then(|| pool(py)).transpose()?;
    let (flag, (sender, mut receiver)) = (Flag::default(), mpsc::channel());
    let seen = flag.clone();
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let result = match pool {
            Some(pool) => pool.install(|| work(seen)),
            None => work(seen),
        };
        // It fails only if the caller has gone.
        let _ = sender.send(result);
    })?;
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(PATIENCE)) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| flag.0.store(true, Ordering::Relaxed))?
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("lindet panicked, which is a bug"));
            }
        }
    }
}
