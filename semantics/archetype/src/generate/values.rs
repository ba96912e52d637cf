//! Random values of any type. Most are small, so that keys meet and conditions go both ways; the rest lie at
//! boundaries.

use crate::dynamics::{Rational, Table, Value};
use crate::statics::ty::{Facet, Type};
use crate::tezos::{Curve, Identity, fr_from_int};
use bls12_381::{G1Affine, G2Affine};
use stepwright_kernel::{Dice, Int, Set};

pub(super) const ACCOUNTS: [&str; 3] = [
    "tz1VSUr8wwNhLAzempoch5d6hLRiTh8Cjcjb",
    "tz1N7tYGMGs3GGjeJAJKtbycAWcvoPNSUYgu",
    "tz2JMcJCm8XXZGqZDYEKqEQ81r29xfY8FgfX",
];
pub(super) const CONTRACTS: [&str; 2] =
    ["KT1HMCxCyeGbZaGBsLMKVyMbMRzFpZBxKoY7", "KT1Mjjcb6tmSsLm7Cb3DSQszePjfchPM4Uxm"];
const P256_ACCOUNT: &str = "tz3eXwkF6GKTcLNsrzpngmsEka3EyPo2VP1X";

/// Each signature is by the key at its position, of the bytes of `stepwright`.
const KEYS: [&str; 3] = [
    "edpkvH4rzbmfvAEgiJQU1TKYfrTvBbpVJGHmQByh9Nph4BzvRh8aXP",
    "sppk7aK6iq8vaTFNMrJd2LfjqYuEWzZCxB7n7UC4GRN1zN98vVwJDrV",
    "p2pk67FdBTd2tRMwkL24Nncky3jeCkjmTavgvEBj28PxRcAsotmaoDv",
];
const SIGNATURES: [&str; 3] = [
    "edsigu3SJSgyRzHFhbsK2Y2HyNb1WdjLQp2sbSngxSFuwjYk1rFK6FjHM6c8CeReEZ4JRS7Qz7RpSG4zid72AETPYwBMkJj8Xd1",
    "spsig1WrHVk37P9WmzRFD568Sz2AQonPQRjgsV3jGconHfhMvWNx5cB1Fj8wEdJt1FdYvdkdU5mBXbCEG33Q377myTpJMhXtGDk",
    "p2sigPXm4pYkWESQ6Nfue5dcqn3PNuAmCAB2vcS7VpWGteAW4BiZ4K9JVBCEo7x9afCqZZ1CgCon85cAeGsWxKn5Ctj75KXNzU",
];

const LARGE_NATURALS: [&str; 14] = [
    "7",
    "10",
    "63",
    "64",
    "127",
    "128",
    "255",
    "256",
    "257",
    "65536",
    "4294967296",
    "9007199254740993",
    "9223372036854775808",
    "18446744073709551617",
];

pub(crate) struct Values<'d, 'o> {
    pub dice: &'d mut Dice<'o>,
    /// How many values in a hundred lie at a boundary.
    pub unusual: usize,
    /// Whether an address may be a contract's.
    pub contracts: bool,
}

impl Values<'_, '_> {
    fn one_of<T: Copy>(&mut self, usual: &[T], unusual: &[T]) -> T {
        let choices = if self.dice.chance(self.unusual) { unusual } else { usual };
        choices[self.dice.below(choices.len())]
    }

    fn natural(&mut self) -> Option<Int> {
        Int::parse(self.one_of(&["0", "1", "2", "3"], &LARGE_NATURALS))
    }

    fn integer(&mut self) -> Option<Int> {
        let large = self.natural()?;
        let negated = -&large;
        Some(match large.to_i64() {
            Some(small @ 0..4) => (small - 1).into(),
            _ if self.dice.chance(60) => negated,
            _ => large,
        })
    }

    fn identity(&mut self, kind: Identity) -> Option<Value> {
        let text = match kind {
            Identity::Address if self.contracts => self.one_of(&ACCOUNTS, &[CONTRACTS[0], CONTRACTS[1], P256_ACCOUNT]),
            Identity::Address | Identity::KeyHash => self.one_of(&ACCOUNTS, &[P256_ACCOUNT]),
            Identity::Key => self.one_of(&KEYS, &KEYS),
            Identity::Signature => self.one_of(&SIGNATURES, &SIGNATURES),
            Identity::ChainId => self.one_of(&["NetXdQprcVkpaWU", "NetXnHfVqm9iesp"], &["NetXH12Aer3be93"]),
        };
        Value::identity(kind, text)
    }

    fn all(&mut self, types: &[Type]) -> Option<Vec<Value>> {
        types.iter().map(|ty| self.value(ty)).collect()
    }

    /// None at all if the type has no values.
    fn some(&mut self, ty: &Type) -> Vec<Value> {
        (0..self.dice.below(4)).filter_map(|_| self.value(ty)).collect()
    }

    fn pairs(&mut self, key: Type, value: Type) -> impl Iterator<Item = (Value, Value)> + use<> {
        let pairs = self.some(&Type::product([key, value]));
        pairs.into_iter().map(|pair| (pair.parts()[0].clone(), pair.parts()[1].clone()))
    }

    /// `None` for a type whose values are code, or come only from the chain.
    pub fn value(&mut self, ty: &Type) -> Option<Value> {
        Some(match ty {
            Type::Unit => Value::Unit,
            Type::Bool => self.dice.chance(50).into(),
            Type::Nat => self.natural()?.into(),
            Type::Int => self.integer()?.into(),
            Type::Rational => {
                Rational::new(self.integer()?, self.one_of::<i64>(&[1, 2, 3, 4], &[7, 10, 1000]).into()).into()
            }
            Type::Tez => {
                Value::Tez(self.one_of(&[0, 1, 1_000_000, 2_500_000], &[3, 999_999, 1 << 40, 1 << 62, i64::MAX]))
            }
            Type::Date => {
                let unusual = [0, -1, 951_782_400, 1 << 31, 253_402_300_799];
                Int::from(self.one_of::<i64>(&[1_699_999_999, 1_700_000_000, 1_700_086_400], &unusual)).into()
            }
            Type::Duration => Int::from(self.one_of::<i64>(&[0, 1, 90, 86_400], &[-1, -3600, 694_861, 1 << 33])).into(),
            Type::String => self.one_of(&["", "a", "b", "ab"], &["B", "10", "9", " ", "a b~", "stepwright"]).into(),
            Type::Bytes | Type::Chest | Type::ChestKey => {
                let unusual: [&[u8]; 7] = [&[0, 0], &[0x80], &[0x7f], &[0, 0x80], &[5, 0, 1], &[5, 1], b"stepwright"];
                self.one_of::<&[u8]>(&[&[], &[0], &[1, 2], &[0xff]], &unusual).to_vec().into()
            }
            Type::Identity(kind) => self.identity(*kind)?,
            Type::Curve(Curve::Fr) => Value::curve(Curve::Fr, fr_from_int(&self.integer()?)),
            Type::Curve(Curve::G1) => Value::curve(
                Curve::G1,
                self.one_of(&[G1Affine::generator()], &[G1Affine::identity()]).to_uncompressed().into(),
            ),
            Type::Curve(Curve::G2) => Value::curve(
                Curve::G2,
                self.one_of(&[G2Affine::generator()], &[G2Affine::identity()]).to_uncompressed().into(),
            ),
            Type::Option(content) => self.value(content).filter(|_| self.dice.chance(70)).into(),
            Type::Or(left, right) => match (self.value(left), self.value(right).filter(|_| self.dice.chance(50))) {
                (left, None) => Value::Left(left?.into()),
                (_, Some(right)) => Value::Right(right.into()),
            },
            Type::Ticket(content) => {
                let amount = Value::from(self.dice.between(1, 5));
                Value::tuple([Value::identity(Identity::Address, CONTRACTS[0])?, self.value(content)?, amount])
            }
            Type::Tuple(_) | Type::Record(_) | Type::Asset(Facet::Whole | Facet::Value, _) => {
                Value::tuple(self.all(&ty.components())?)
            }
            Type::Enum(declared) => {
                let tag = self.dice.below(declared.variants.len());
                Value::variant(tag, Value::product(self.all(&declared.variants.get(tag)?.1)?))
            }
            Type::List(_) | Type::Asset(Facet::View, _) => Value::list(self.some(&ty.element()?)),
            Type::Set(_) | Type::Asset(Facet::Aggregate | Facet::Partition, _) => {
                self.some(&ty.element()?).into_iter().collect::<Set<Value>>().into()
            }
            Type::Map(backing, key, value) => {
                Table::new(*backing, self.pairs((**key).clone(), (**value).clone())).into()
            }
            Type::Asset(Facet::Collection | Facet::Container, asset) => {
                Table::new(asset.backing, self.pairs(asset.key_type(), Type::Asset(Facet::Value, asset.clone()))).into()
            }
            Type::SaplingState(_) => Value::SaplingState,
            Type::Never | Type::Divergent | Type::Operation | Type::SaplingTransaction(_) => return None,
            Type::Lambda(..) | Type::Contract(_) => return None,
        })
    }
}
