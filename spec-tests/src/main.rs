mod allocator;

/// Most of a short request's time goes to small allocations.
#[global_allocator]
static ALLOCATOR: allocator::MiMalloc = allocator::MiMalloc;

fn main() -> std::process::ExitCode {
    stepwright::main()
}
