//! Sees every error of a device. Left to itself, WebGPU draws black in silence, and wgpu's WebGL2 back end panics.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use wgpu::ErrorFilter;

/// What has gone wrong with one device. Nothing that it draws after an error can be trusted.
#[derive(Clone, Default)]
pub struct ErrorLog {
    /// Later errors only follow from the first.
    first: Arc<OnceLock<String>>,
    is_lost: Arc<AtomicBool>,
}

impl ErrorLog {
    /// Starts listening to a device.
    pub fn of(device: &wgpu::Device) -> Self {
        let log = Self::default();
        let (of_errors, of_loss) = (log.clone(), log.clone());
        device.on_uncaptured_error(Arc::new(move |error| of_errors.record(&error)));
        device.set_device_lost_callback(move |_, _| of_loss.is_lost.store(true, Ordering::Relaxed));
        log
    }

    pub fn first(&self) -> Option<&str> {
        self.first.get().map(String::as_str)
    }

    /// Whether a WebGPU device has been taken away. WebGL2 says so on its context.
    pub fn is_lost(&self) -> bool {
        self.is_lost.load(Ordering::Relaxed)
    }

    fn record(&self, error: &wgpu::Error) {
        self.first.get_or_init(|| error.to_string());
    }

    /// Captures the errors of the calls that follow. WebGPU reports an uncaptured error at no set time, or never, so
    /// only a scope can tell that a frame had none.
    pub fn capture(&self, device: &wgpu::Device) -> ErrorScopes {
        let filters = [ErrorFilter::Validation, ErrorFilter::OutOfMemory, ErrorFilter::Internal];
        ErrorScopes { log: self.clone(), guards: filters.map(|filter| device.push_error_scope(filter)) }
    }
}

/// One open scope for each kind of error.
pub struct ErrorScopes {
    log: ErrorLog,
    guards: [wgpu::ErrorScopeGuard; 3],
}

impl ErrorScopes {
    /// Closes the scopes at once. The future ends when their errors are in the log.
    pub fn close(mut self) -> impl Future<Output = ()> {
        self.guards.reverse();
        let (log, errors) = (self.log, self.guards.map(wgpu::ErrorScopeGuard::pop));
        async move {
            for error in errors {
                error.await.inspect(|error| log.record(error));
            }
        }
    }
}
