//! Runs the [`Worker`] in a Web Worker.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageChannel, MessageEvent, MessagePort};

use super::protocol::{Response, decode, encode};
use super::server::Worker;

/// The worker schedules each turn by a message to itself. That lets the page's messages in between two turns,
/// without the delay of a timer.
struct EventLoop {
    worker: RefCell<Worker>,
    port_to_self: MessagePort,
    is_turn_scheduled: Cell<bool>,
}

impl EventLoop {
    fn schedule_turn(&self) {
        if !self.is_turn_scheduled.replace(true) {
            self.port_to_self.post_message(&JsValue::NULL).expect_throw("null can be posted");
        }
    }

    fn take_turn(&self) {
        self.is_turn_scheduled.set(false);
        if self.worker.borrow_mut().take_turn() {
            self.schedule_turn();
        }
    }

    fn receive(&self, event: &MessageEvent) {
        self.worker.borrow_mut().receive(decode(&event.data()).expect_throw("the page sends requests"));
        self.schedule_turn();
    }
}

/// Starts to listen. A panic or a lack of memory ends in an `error` event, on which the page restarts the worker.
pub fn start() {
    console_error_panic_hook::set_once();
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let page = scope.clone();
    let send = move |response: Response| {
        page.post_message(&encode(&response)).expect_throw("plain data can be posted");
    };
    send(Response::Idle);

    let channel = MessageChannel::new().expect_throw("workers have message channels");
    let event_loop = Rc::new(EventLoop {
        worker: RefCell::new(Worker::new(send)),
        port_to_self: channel.port2(),
        is_turn_scheduled: Cell::new(false),
    });
    let for_turns = Rc::clone(&event_loop);
    let on_turn = Closure::<dyn Fn()>::new(move || for_turns.take_turn());
    let on_request =
        Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| event_loop.receive(&event));
    channel.port1().set_onmessage(Some(on_turn.into_js_value().unchecked_ref()));
    scope.set_onmessage(Some(on_request.into_js_value().unchecked_ref()));
}
