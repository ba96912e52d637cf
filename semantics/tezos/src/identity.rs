//! Addresses, keys, key hashes, signatures and chain ids, between their text and the binary form that `PACK` uses.

use super::base58::{self, Format};
use super::crypto;
use std::cmp::Ordering;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Identity {
    Address,
    Key,
    KeyHash,
    Signature,
    ChainId,
}

/// A format, and the bytes before and after its payload in the binary form.
type Layout = (Format, &'static [u8], &'static [u8]);

/// The length of a binary address before its entrypoint.
const DESTINATION_BYTES: usize = 22;
const ENTRYPOINT_BYTES: usize = 31;
const DEFAULT_ENTRYPOINT: &str = "default";

impl Identity {
    /// Bytes are written as text in the first layout that fits them.
    fn layouts(self) -> &'static [Layout] {
        use base58::*;
        match self {
            Identity::Address => &[
                (TZ1, &[0, 0], &[]),
                (TZ2, &[0, 1], &[]),
                (TZ3, &[0, 2], &[]),
                (TZ4, &[0, 3], &[]),
                (KT1, &[1], &[0]),
                (SR1, &[3], &[0]),
            ],
            Identity::Key => &[(EDPK, &[0], &[]), (SPPK, &[1], &[]), (P2PK, &[2], &[]), (BLPK, &[3], &[])],
            Identity::KeyHash => &[(TZ1, &[0], &[]), (TZ2, &[1], &[]), (TZ3, &[2], &[]), (TZ4, &[3], &[])],
            Identity::Signature => {
                &[(SIG, &[], &[]), (EDSIG, &[], &[]), (SPSIG, &[], &[]), (P2SIG, &[], &[]), (BLSIG, &[], &[])]
            }
            Identity::ChainId => &[(NET, &[], &[])],
        }
    }

    /// The binary form of Base58Check text. An address may end in `%entrypoint`; `%default` is dropped.
    pub fn decode(self, text: &str) -> Option<Vec<u8>> {
        let (text, entrypoint) = match text.split_once('%').filter(|_| self == Identity::Address) {
            Some((destination, DEFAULT_ENTRYPOINT)) => (destination, ""),
            parts => parts.unwrap_or((text, "")),
        };
        let entrypoint = &entrypoint.chars().map(|c| u8::try_from(c).ok()).collect::<Option<Vec<u8>>>()?[..];
        entrypoint_name(entrypoint)?;
        let decoded = base58::decode(text)?;
        if base58::SPSIG.payload(&decoded).is_some_and(|signature| !crypto::has_secp256k1_scalars(signature)) {
            return None;
        }
        let lay_out =
            |&(format, before, after): &Layout| Some([before, format.payload(&decoded)?, after, entrypoint].concat());
        self.layouts().iter().find_map(lay_out).filter(|bytes| self.is_on_its_curve(bytes))
    }

    /// Whether the text is an address that spells out `%default`, which the chain refuses in data.
    pub fn names_default(self, text: &str) -> bool {
        self == Identity::Address && text.split_once('%').is_some_and(|(_, name)| name == DEFAULT_ENTRYPOINT)
    }

    fn is_on_its_curve(self, bytes: &[u8]) -> bool {
        match self {
            Identity::Key => crypto::is_key(bytes),
            Identity::Signature => crypto::is_signature(bytes),
            _ => true,
        }
    }

    /// The bytes with their padding cleared. The chain skips the byte after the hash of a contract or a rollup.
    pub fn canonical(self, bytes: &[u8]) -> Vec<u8> {
        let mut bytes = bytes.to_vec();
        if let (Identity::Address, Some([1 | 3, .., padding])) = (self, bytes.get_mut(..DESTINATION_BYTES)) {
            *padding = 0;
        }
        bytes
    }

    /// The text of a binary form, or `None` if it is malformed. A signature does not record its curve, so it is
    /// written as `sig`, or as `BLsig` if it has that length.
    pub fn encode(self, bytes: &[u8]) -> Option<String> {
        let (bytes, entrypoint) = match self {
            Identity::Address => bytes.split_at_checked(DESTINATION_BYTES)?,
            _ if !self.is_on_its_curve(bytes) => return None,
            _ => (bytes, &[][..]),
        };
        let write = |&(format, before, after): &Layout| format.encode(bytes.strip_prefix(before)?.strip_suffix(after)?);
        let text = self.layouts().iter().find_map(write)?;
        Some(match entrypoint_name(entrypoint)?.as_str() {
            "" => text,
            name => format!("{text}%{name}"),
        })
    }

    /// Michelson's order on binary forms. It is byte order but for two cases: an address with no entrypoint sorts as
    /// if it ended in `%default`, and P-256 keys sort by their coordinates, not first by the byte for the parity.
    pub fn compare(self, a: &[u8], b: &[u8]) -> Ordering {
        fn with_entrypoint(address: &[u8]) -> impl Iterator<Item = &u8> {
            let implied = if address.len() == DESTINATION_BYTES { DEFAULT_ENTRYPOINT } else { "" };
            address.iter().chain(implied.as_bytes())
        }
        match (self, a, b) {
            (Identity::Address, ..) => with_entrypoint(a).cmp(with_entrypoint(b)),
            (Identity::Key, [crypto::P256, a @ ..], [crypto::P256, b @ ..]) => {
                a.get(1..).cmp(&b.get(1..)).then_with(|| crypto::p256_coordinates(a).cmp(&crypto::p256_coordinates(b)))
            }
            _ => a.cmp(b),
        }
    }
}

/// An address, a key, a key hash, a signature or a chain identifier.
#[derive(Debug)]
pub struct Id {
    pub kind: Identity,
    pub bytes: Vec<u8>,
    /// A signature has several spellings, and keeps the one it came with.
    pub text: String,
}

impl Id {
    pub fn written(kind: Identity, text: &str) -> Option<Rc<Id>> {
        let bytes = kind.decode(text)?;
        let text = match text.split_once('%') {
            Some((destination, "" | "default")) => destination,
            _ => text,
        };
        Some(Rc::new(Id { kind, bytes, text: text.to_owned() }))
    }

    pub fn binary(kind: Identity, bytes: &[u8]) -> Option<Rc<Id>> {
        let bytes = kind.canonical(bytes);
        Some(Rc::new(Id { kind, text: kind.encode(&bytes)?, bytes }))
    }

    /// An address up to any `%`.
    pub fn account(&self) -> &str {
        self.text.split_once('%').map_or(&self.text, |(account, _)| account)
    }

    /// The address of this account's entrypoint, whether or not one can have that name.
    pub fn at(&self, entrypoint: &str) -> Rc<Id> {
        let (mut bytes, mut text) = (self.bytes.clone(), self.account().to_owned());
        bytes.truncate(DESTINATION_BYTES);
        if entrypoint != DEFAULT_ENTRYPOINT {
            bytes.extend(entrypoint.bytes());
            text.extend(["%", entrypoint]);
        }
        Rc::new(Id { kind: self.kind, bytes, text })
    }

    /// What an address has after `%`, or else `default`.
    pub fn entrypoint(&self) -> &str {
        self.text.split_once('%').map_or(DEFAULT_ENTRYPOINT, |(_, name)| name)
    }
}

impl PartialEq for Id {
    fn eq(&self, other: &Id) -> bool {
        self.kind.compare(&self.bytes, &other.bytes).is_eq()
    }
}

/// The entrypoint at the end of a binary address, where the default one is empty and may not be spelt out. It may
/// have any bytes, and each is written as the character of that number.
fn entrypoint_name(bytes: &[u8]) -> Option<String> {
    let well_formed = bytes.len() <= ENTRYPOINT_BYTES && bytes != DEFAULT_ENTRYPOINT.as_bytes();
    well_formed.then(|| bytes.iter().copied().map(char::from).collect())
}

/// Whether `text` is an `expr...` hash.
pub fn is_global_constant_hash(text: &str) -> bool {
    base58::decode(text).is_some_and(|decoded| base58::EXPR.payload(&decoded).is_some())
}

/// The binary address of the contract that a run in PyTezos originates after `index` others.
pub fn originated_address(index: u32) -> Vec<u8> {
    // The hash of the operation, all zeros there, and a counter that it starts at one.
    let nonce = [&[0; 32][..], &index.wrapping_add(1).to_be_bytes()].concat();
    [&[1][..], &crypto::blake2b_160(&nonce), &[0]].concat()
}

#[cfg(test)]
mod tests {
    use super::Identity::*;
    use super::*;
    use crate::unhex;

    const CONTRACT: &str = "KT1Mjjcb6tmSsLm7Cb3DSQszePjfchPM4Uxm";

    #[test]
    fn binary_forms_agree_with_pytezos() {
        for (kind, text, binary) in [
            (Address, "tz1N7tYGMGs3GGjeJAJKtbycAWcvoPNSUYgu", "00001b3517cf5af0ac86b8efe88452908c45f5c7e079"),
            (Address, "tz2JMcJCm8XXZGqZDYEKqEQ81r29xfY8FgfX", "00016e2426791d97f331a7c62c6b8c183fe8ec69cb7d"),
            (Address, "tz3eXwkF6GKTcLNsrzpngmsEka3EyPo2VP1X", "0002c7b25b3131c695b6919881881de91ff291867cf8"),
            (Address, "tz4NwCZN4oPZRo7xHPHRW4an6hzxdhVCHoer", "000398cd922fe3737691c259c5563fc6bab5d64053dc"),
            (Address, "KT1Mjjcb6tmSsLm7Cb3DSQszePjfchPM4Uxm%go", "01904bbffda8e7ea8ad470dc2d7472222f829b716f00676f"),
            (Address, "sr163N83bpxaAsueGVijqp6e7G1RqEpRiMZz", "03000102030405060708090a0b0c0d0e0f1011121300"),
            (KeyHash, "tz1N7tYGMGs3GGjeJAJKtbycAWcvoPNSUYgu", "001b3517cf5af0ac86b8efe88452908c45f5c7e079"),
            (KeyHash, "tz2JMcJCm8XXZGqZDYEKqEQ81r29xfY8FgfX", "016e2426791d97f331a7c62c6b8c183fe8ec69cb7d"),
            (KeyHash, "tz3eXwkF6GKTcLNsrzpngmsEka3EyPo2VP1X", "02c7b25b3131c695b6919881881de91ff291867cf8"),
            (KeyHash, "tz4NwCZN4oPZRo7xHPHRW4an6hzxdhVCHoer", "0398cd922fe3737691c259c5563fc6bab5d64053dc"),
            (
                Key,
                "edpkvH4rzbmfvAEgiJQU1TKYfrTvBbpVJGHmQByh9Nph4BzvRh8aXP",
                "00d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a",
            ),
            (
                Key,
                "sppk7aK6iq8vaTFNMrJd2LfjqYuEWzZCxB7n7UC4GRN1zN98vVwJDrV",
                "010284bf7562262bbd6940085748f3be6afa52ae317155181ece31b66351ccffa4b0",
            ),
            (
                Key,
                "p2pk67FdBTd2tRMwkL24Nncky3jeCkjmTavgvEBj28PxRcAsotmaoDv",
                "020360fed4ba255a9d31c961eb74c6356d68c049b8923b61fa6ce669622e60f29fb6",
            ),
            (
                Key,
                "BLpk1zKCZWUm6fXHxeLZY8jyv8m4cNKvYtM1yVC6uE9fViEGwU5CMRF8kL1DUKtdaqYmX71FJPCe",
                "03b8f3a6c1e371d3bdba1a04e72f3fab9ee04f9e572399cf736323dd6023459625eb44feb02ddd8aa89bf4a59bdf9859df",
            ),
            (ChainId, "NetXdQprcVkpaWU", "7a06a770"),
        ] {
            assert_eq!(kind.decode(text), Some(unhex(binary)), "{text}");
            assert_eq!(kind.encode(&unhex(binary)).as_deref(), Some(text));
            assert_eq!(kind.encode(&unhex(&binary[2..])), None);
            assert_eq!(kind.decode(&format!("{}1", &text[..4])), None);
        }
    }

    #[test]
    fn a_signature_forgets_its_curve() {
        let ed = "edsigu5YX86fd7zzbZH544j9XDJsmniKCor4JjoSAQb5zMRkH4cUELKDbVrrexxzonyG5grU5GfGimvwzQoAh19Zh3igoBg4b5X";
        let sig = "siguj413Sir4oZW65kvhJLG1bG1tEGqDBiN7gRgF61M5jKknXdqRJWQocjvNP1hW5jFJzTM9VMwJzDg18VM1DirfchDbJDAh";
        assert_eq!(Signature.encode(&Signature.decode(ed).unwrap()).unwrap(), sig);
        let point = bls12_381::G2Affine::generator().to_compressed();
        let longest = Signature.encode(&point).unwrap();
        assert!(longest.starts_with("BLsig"));
        assert_eq!(Signature.decode(&longest), Some(point.to_vec()));
        assert_eq!(Signature.encode(&[0xff; 96]), None);
    }

    #[test]
    fn malformed_identities_are_refused() {
        assert_eq!(Address.decode(&CONTRACT.replace('x', "y")), None);
        assert_eq!(Address.decode(&format!("{CONTRACT}%{}", "a".repeat(32))), None);
        assert_eq!(Address.decode(&"z".repeat(1 << 20)), None);
        assert_eq!(Address.encode(&[&originated_address(0), &b"default"[..]].concat()), None);
        assert_eq!(Address.encode(&[1; 22]), None);
        assert_eq!(KeyHash.decode(CONTRACT), None);
        assert_eq!(KeyHash.decode("tz1MsZxMSJdiUV9hVs4UKAMrXtksDvxWAZe2%a"), None);
        let off_the_curve = [&[2][..], &[0xff; 32]].concat();
        assert_eq!(Key.decode(&base58::SPPK.encode(&off_the_curve).unwrap()), None);
        assert_eq!(Key.encode(&[&[2][..], &off_the_curve].concat()), None);
    }

    #[test]
    fn the_default_entrypoint_is_dropped_but_sorts_by_its_name() {
        let [a, plain, default, e] =
            ["%a", "", "%default", "%e"].map(|name| Address.decode(&format!("{CONTRACT}{name}")).unwrap());
        assert_eq!(plain, default);
        let account = Address.decode("tz4NwCZN4oPZRo7xHPHRW4an6hzxdhVCHoer").unwrap();
        assert!([account, a, plain, e].is_sorted_by(|a, b| Address.compare(a, b).is_lt()));
    }

    #[test]
    fn p256_keys_sort_by_their_first_coordinate() {
        let key = |curve: u8, parity: u8, x: u8| [&[curve, parity][..], &[x; 32]].concat();
        assert!(Key.compare(&key(2, 3, 1), &key(2, 2, 2)).is_lt());
        assert!(Key.compare(&key(1, 3, 1), &key(1, 2, 2)).is_gt());
    }

    #[test]
    fn originations_are_numbered_as_in_pytezos() {
        let addresses = [0, 1].map(|index| Address.encode(&originated_address(index)).unwrap());
        assert_eq!(addresses, [CONTRACT, "KT1HMCxCyeGbZaGBsLMKVyMbMRzFpZBxKoY7"]);
    }

    #[test]
    fn a_global_constant_has_its_own_prefix() {
        assert!(is_global_constant_hash("exprtWszwfPPEToSfV3LhkLweivz7tziDfMLSrTCku4t2n486CmP2o"));
        assert!(!is_global_constant_hash(CONTRACT));
    }
}
