//! Runs the [`Desk`] in a Web Worker.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageChannel, MessageEvent};

use crate::worker::Desk;
use crate::worker::protocol::{Answer, decode, encode};

/// Starts to listen. A panic or a lack of memory ends in an `error` event, on which the page restarts the worker.
pub fn start() {
    console_error_panic_hook::set_once();
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let page = scope.clone();
    let send = move |answer: Answer| {
        page.post_message(&encode(&answer)).expect_throw("plain data can be posted");
    };
    send(Answer::Idle);
    let desk = Rc::new(RefCell::new(Desk::new(send)));

    // A message to itself lets the page's messages in between two turns, without the delay of a timer.
    let channel = MessageChannel::new().expect_throw("workers have message channels");
    let (port, is_scheduled) = (channel.port2(), Rc::new(Cell::new(false)));
    let scheduled = Rc::clone(&is_scheduled);
    let schedule = move || {
        if !scheduled.replace(true) {
            port.post_message(&JsValue::NULL).expect_throw("null can be posted");
        }
    };
    let (working, again) = (Rc::clone(&desk), schedule.clone());
    let turn = Closure::<dyn Fn()>::new(move || {
        is_scheduled.set(false);
        if working.borrow_mut().work() {
            again();
        }
    });
    let receive = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        desk.borrow_mut().receive(decode(&event.data()).expect_throw("the page sends requests"));
        schedule();
    });
    channel.port1().set_onmessage(Some(turn.into_js_value().unchecked_ref()));
    scope.set_onmessage(Some(receive.into_js_value().unchecked_ref()));
}
