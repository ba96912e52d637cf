mod bench;
mod chains;
