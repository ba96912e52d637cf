//! The parts of an address in its binary form: an account, and then the name of an entrypoint.

use super::Type;
use stepwright_tezos::Identity;
use stepwright_tezos::chain::Directory;

const ACCOUNT_BYTES: usize = 22;

pub(crate) fn account(address: &[u8]) -> &[u8] {
    address.get(..ACCOUNT_BYTES).unwrap_or(address)
}

pub(crate) fn entrypoint(address: &[u8]) -> String {
    match &address[account(address).len()..] {
        [] => "default".to_owned(),
        name => name.iter().copied().map(char::from).collect(),
    }
}

pub(crate) fn with_entrypoint(address: &[u8], name: &str) -> Vec<u8> {
    [account(address), if name == "default" { &[] } else { name.as_bytes() }].concat()
}

pub(crate) fn is_implicit(address: &[u8]) -> bool {
    address.first() == Some(&0)
}

/// Whether a contract is there, with an entrypoint of the address's name that takes this type.
pub(crate) fn is_declared(directory: &dyn Directory, address: &[u8], ty: &Type) -> bool {
    let contract = Identity::Address.encode(account(address)).filter(|_| !is_implicit(address));
    contract.is_some_and(|contract| directory.takes(&contract, &entrypoint(address), &ty.written()))
}
