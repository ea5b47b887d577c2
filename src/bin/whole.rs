//! The page's worker with all of the reasoner. The feature `whole` is all that sets it apart from the small one.

fn main() {
    wherefore::worker::start();
}
