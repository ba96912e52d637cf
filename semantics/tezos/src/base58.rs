//! Base58Check with the prefixes that give Tezos identifiers their first letters.

/// A kind of identifier: the bytes that come before its payload, and the length of that payload.
#[derive(Clone, Copy)]
pub(super) struct Format(&'static [u8], usize);

pub(super) const TZ1: Format = Format(&[6, 161, 159], 20);
pub(super) const TZ2: Format = Format(&[6, 161, 161], 20);
pub(super) const TZ3: Format = Format(&[6, 161, 164], 20);
pub(super) const TZ4: Format = Format(&[6, 161, 166], 20);
pub(super) const KT1: Format = Format(&[2, 90, 121], 20);
pub(super) const SR1: Format = Format(&[6, 124, 117], 20);
pub(super) const EDPK: Format = Format(&[13, 15, 37, 217], 32);
pub(super) const SPPK: Format = Format(&[3, 254, 226, 86], 33);
pub(super) const P2PK: Format = Format(&[3, 178, 139, 127], 33);
pub(super) const BLPK: Format = Format(&[6, 149, 135, 204], 48);
pub(super) const SIG: Format = Format(&[4, 130, 43], 64);
pub(super) const EDSIG: Format = Format(&[9, 245, 205, 134, 18], 64);
pub(super) const SPSIG: Format = Format(&[13, 115, 101, 19, 63], 64);
pub(super) const P2SIG: Format = Format(&[54, 240, 44, 52], 64);
pub(super) const BLSIG: Format = Format(&[40, 171, 64, 207], 96);
pub(super) const NET: Format = Format(&[87, 82, 0], 4);
pub(super) const EXPR: Format = Format(&[13, 44, 64, 27], 32);

/// The length of a `BLsig`. Decoding takes quadratic time, so longer text is refused unread.
const LONGEST: usize = 142;

/// The bytes of `text`, prefix included, if its checksum is right.
pub(super) fn decode(text: &str) -> Option<Vec<u8>> {
    (text.len() <= LONGEST).then(|| bs58::decode(text).with_check(None).into_vec().ok())?
}

impl Format {
    /// The payload of what [`decode`] gave, if that is of this format.
    pub(super) fn payload(self, decoded: &[u8]) -> Option<&[u8]> {
        decoded.strip_prefix(self.0).filter(|payload| payload.len() == self.1)
    }

    pub(super) fn encode(self, payload: &[u8]) -> Option<String> {
        (payload.len() == self.1).then(|| bs58::encode([self.0, payload].concat()).with_check().into_string())
    }
}
