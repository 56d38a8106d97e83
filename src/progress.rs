//! How long work tells its caller how far it is.

use std::fmt;
use std::sync::Arc;

/// A callback that receives the share of the work done, from 0 to 1, on any thread.
#[derive(Clone, Default)]
pub(crate) struct Progress(Option<Arc<dyn Fn(f64) + Send + Sync>>);

impl Progress {
    pub fn new(callback: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(callback)))
    }

    pub fn tell(&self, share: f64) {
        self.0.iter().for_each(|callback| callback(share.clamp(0.0, 1.0)));
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "Progress(callback)" } else { "Progress(none)" })
    }
}
