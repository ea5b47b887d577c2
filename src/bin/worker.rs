//! The page's Web Worker.

fn main() {
    wherefore::worker::start();
}
