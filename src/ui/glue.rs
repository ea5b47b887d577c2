//! Bindings to the TypeScript in `www/glue/`, where each function is documented.

use js_sys::Function;
use wasm_bindgen::closure::WasmClosure;
use wasm_bindgen::prelude::*;
use web_sys::Element;

#[wasm_bindgen(raw_module = "./glue.js")]
extern "C" {
    pub(super) type Editor;

    #[wasm_bindgen(js_name = createEditor)]
    pub(super) fn create_editor(
        parent: &Element,
        on_edit: &Function,
        on_cursor: &Function,
        on_switch: &Function,
    ) -> Editor;

    #[wasm_bindgen(method, js_name = setText)]
    pub(super) fn set_text(this: &Editor, text: &str, read_only: bool);

    #[wasm_bindgen(method, js_name = setTextbook)]
    pub(super) fn set_textbook(this: &Editor, is_textbook: bool);

    #[wasm_bindgen(method, js_name = updateText)]
    pub(super) fn update_text(this: &Editor, text: &str);

    #[wasm_bindgen(method, js_name = setOutline)]
    pub(super) fn set_outline(
        this: &Editor,
        first_statement: usize,
        spans: Vec<u32>,
        id_of: &Function,
        predicates: &str,
        constants: &str,
    );

    #[wasm_bindgen(method, js_name = setStates)]
    pub(super) fn set_states(this: &Editor, states: Vec<u8>);

    #[wasm_bindgen(method, js_name = setMarks)]
    pub(super) fn set_marks(this: &Editor, marks: JsValue);

    #[wasm_bindgen(method, js_name = showStatement)]
    pub(super) fn show_statement(this: &Editor, index: usize);

    #[wasm_bindgen(method, js_name = goTo)]
    pub(super) fn go_to(this: &Editor, offset: u32);

    pub(super) type Worker;

    #[wasm_bindgen(js_name = startWorker)]
    pub(super) fn start_worker(on_message: &Function, on_failure: &Function) -> Worker;

    #[wasm_bindgen(method)]
    pub(super) fn post(this: &Worker, message: &JsValue);

    #[wasm_bindgen(method)]
    pub(super) fn terminate(this: &Worker);

    #[wasm_bindgen(js_name = onFiles)]
    pub(super) fn on_files(open: &Function, refuse: &Function);

    #[wasm_bindgen(js_name = pickFiles)]
    pub(super) fn pick_files(mode: &str);

    pub(super) fn download(name: &str, text: &str);

    #[wasm_bindgen(catch, js_name = downloadPng)]
    pub(super) async fn download_png(name: &str, svg: &str) -> Result<(), JsValue>;

    #[wasm_bindgen(catch, js_name = copyText)]
    pub(super) async fn copy_text(text: &str) -> Result<(), JsValue>;

    #[wasm_bindgen(catch, js_name = fetchText)]
    async fn try_fetch_text(path: &str) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(js_name = qrSvg)]
    pub(super) fn qr_svg(text: &str) -> String;

    #[wasm_bindgen(js_name = workOffline)]
    pub(super) fn work_offline(on_release: &Function);

    #[wasm_bindgen(js_name = openNewRelease)]
    pub(super) fn open_new_release();

    #[wasm_bindgen(js_name = watchSize)]
    pub(super) fn watch_size(element: &Element, report: &Function) -> Function;

    #[wasm_bindgen(js_name = prefersReducedMotion)]
    pub(super) fn prefers_reduced_motion() -> bool;

    #[wasm_bindgen(js_name = switchTheme)]
    pub(super) fn switch_theme();
}

/// One of the site's own files, or `None` if it cannot be fetched.
pub(super) async fn fetch_text(path: &str) -> Option<String> {
    try_fetch_text(path).await.ok()?.as_string()
}

/// Hands a closure over to JavaScript for good.
pub(super) fn into_function<T: ?Sized + WasmClosure>(closure: Closure<T>) -> Function {
    closure.into_js_value().unchecked_into()
}
