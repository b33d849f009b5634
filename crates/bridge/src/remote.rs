//! One Web Worker, which answers messages in turn. Every message gets an answer or a reason, even
//! if the worker dies without a word, as it may on iOS.

use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
    rc::Rc,
};

use js_sys::{Array, Uint8Array};
use serde::Deserialize;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};

use crate::{asset_url, host::Ticker};

/// Extra seconds of silence while a worker's code may still be on its way.
const LOADING_SECONDS: u32 = 120;

pub(crate) type Answer = Result<Vec<u8>, String>;

/// What public/worker.js says for itself.
#[derive(Deserialize)]
enum Notice {
    Ready,
    Failed(String),
}

struct Waiting {
    patience_seconds: u32,
    on_answer: Box<dyn FnOnce(Answer)>,
}

/// Dropping it ends the worker.
pub(crate) struct Remote {
    state: Rc<State>,
    _listeners: [Closure<dyn Fn(MessageEvent)>; 2],
    _watchdog: Ticker,
}

struct State {
    worker: Option<Worker>,
    waiting: RefCell<VecDeque<Waiting>>,
    ready: Cell<bool>,
    /// Counted in ticks of a timer, so that the time for which a tab is suspended does not count.
    silent_seconds: Cell<u32>,
    failure: RefCell<Option<String>>,
}

impl Remote {
    pub(crate) fn spawn(module: &str) -> Self {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        options.set_name(module);
        let state = Rc::new(State {
            worker: Worker::new_with_options(&asset_url("worker.js"), &options).ok(),
            waiting: RefCell::default(),
            ready: Cell::new(false),
            silent_seconds: Cell::new(0),
            failure: RefCell::default(),
        });
        let [heard, failed, watched] = [(); 3].map(|()| Rc::clone(&state));
        let listeners = [
            Closure::new(move |event: MessageEvent| heard.receive(event.data())),
            Closure::new(move |_| failed.fail("it failed, or could not be loaded")),
        ];
        match &state.worker {
            Some(worker) => {
                worker.set_onmessage(Some(listeners[0].as_ref().unchecked_ref()));
                worker.set_onerror(Some(listeners[1].as_ref().unchecked_ref()));
            }
            None => state.fail("the browser would not start it"),
        }
        Self {
            state,
            _listeners: listeners,
            _watchdog: Ticker::new(1000, move || watched.count_silence()),
        }
    }

    pub(crate) fn is_alive(&self) -> bool {
        self.state.failure.borrow().is_none()
    }

    pub(crate) fn send(
        &self,
        message: &[u8],
        patience_seconds: u32,
        on_answer: Box<dyn FnOnce(Answer)>,
    ) {
        let state = &self.state;
        if let Some(reason) = state.failure.borrow().clone() {
            return on_answer(Err(reason));
        }
        state.waiting.borrow_mut().push_back(Waiting {
            patience_seconds,
            on_answer,
        });
        let bytes = Uint8Array::from(message);
        let post = |worker: &Worker| {
            worker.post_message_with_transfer(&bytes, &Array::of1(&bytes.buffer()))
        };
        if state
            .worker
            .as_ref()
            .is_none_or(|worker| post(worker).is_err())
        {
            state.fail("a message could not be sent");
        }
    }
}

impl Drop for Remote {
    fn drop(&mut self) {
        self.state.fail("it was ended");
    }
}

impl State {
    fn receive(&self, data: JsValue) {
        self.silent_seconds.set(0);
        match data.dyn_into::<Uint8Array>() {
            Ok(bytes) => {
                let waiting = self.waiting.borrow_mut().pop_front();
                if let Some(waiting) = waiting {
                    (waiting.on_answer)(Ok(bytes.to_vec()));
                }
            }
            Err(notice) => match serde_wasm_bindgen::from_value(notice) {
                Ok(Notice::Ready) => self.ready.set(true),
                Ok(Notice::Failed(reason)) => self.fail(&reason),
                Err(_) => self.fail("it sent a damaged message"),
            },
        }
    }

    fn count_silence(&self) {
        let patience = self
            .waiting
            .borrow()
            .front()
            .map(|waiting| waiting.patience_seconds);
        let Some(patience) = patience else { return };
        self.silent_seconds.update(|seconds| seconds + 1);
        let loading = if self.ready.get() { 0 } else { LOADING_SECONDS };
        if self.silent_seconds.get() > patience + loading {
            self.fail("it stopped answering");
        }
    }

    fn fail(&self, reason: &str) {
        if let Some(worker) = &self.worker {
            worker.set_onmessage(None);
            worker.set_onerror(None);
            worker.terminate();
        }
        self.failure
            .borrow_mut()
            .get_or_insert_with(|| reason.into());
        for waiting in self.waiting.take() {
            (waiting.on_answer)(Err(reason.into()));
        }
    }
}
