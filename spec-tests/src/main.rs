mod allocator;

/// Most of a short request's time goes to small allocations.
#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

fn main() -> std::process::ExitCode {
    stepwright::main()
}
