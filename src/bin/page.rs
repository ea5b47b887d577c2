//! The page.

fn main() {
    wherefore::ui::start();
}
