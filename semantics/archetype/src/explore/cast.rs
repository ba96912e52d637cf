//! Makes up values: from what the storage and earlier calls hold, from the contract's literals, or at random.

use super::parts::{Typed, is_of, pack};
use super::stage::Stage;
use crate::boundary::{Spelling, decode, encode, michelson_type};
use crate::dynamics::{Table, Value};
use crate::generate::values::Values;
use crate::statics::ty::{Facet, Type};
use crate::tezos::{self, Identity, Micheline};
use stepwright_kernel::{Dice, Int, Refusal, Set, limits};

/// The secret keys of the made-up accounts. They guard nothing.
const SECRETS: [[u8; 32]; 2] = [[1; 32], [2; 32]];
/// Once a value has this many parts, its containers are empty.
const ROOM: usize = 60;

/// The made-up accounts, whose signatures can be had.
pub(super) struct Cast {
    /// Their keys, key hashes and addresses, and a signature by each.
    pub identities: Vec<Value>,
    keys: Vec<Vec<u8>>,
}

impl Cast {
    pub fn new() -> Cast {
        let keys = Vec::from_iter(SECRETS.iter().map(tezos::ed25519_key));
        let mut identities = Vec::new();
        for (key, secret) in keys.iter().zip(&SECRETS) {
            let hash = tezos::hash_key(key);
            identities.extend(Value::binary_identity(Identity::Key, key));
            identities.extend(Value::binary_identity(Identity::KeyHash, &hash));
            identities.extend(Value::binary_identity(Identity::Address, &[&[0], &hash[..]].concat()));
            identities.extend(Value::binary_identity(Identity::Signature, &tezos::ed25519_signature(secret, &[])));
        }
        Cast { identities, keys }
    }

    /// `None` unless the key is one of theirs.
    pub fn sign(&self, key: &[u8], message: &[u8]) -> Option<Value> {
        let secret = &SECRETS[self.keys.iter().position(|own| own == key)?];
        Value::binary_identity(Identity::Signature, &tezos::ed25519_signature(secret, message))
    }
}

pub(super) struct Maker<'m, 'o> {
    stage: &'m Stage<'m>,
    pool: &'m [Typed],
    dice: &'m mut Dice<'o>,
    room: usize,
}

impl<'m, 'o> Maker<'m, 'o> {
    pub fn new(stage: &'m Stage<'m>, pool: &'m [Typed], dice: &'m mut Dice<'o>) -> Self {
        Maker { stage, pool, dice, room: ROOM }
    }

    /// `None` if no input can hold a value of this type.
    pub fn value(&mut self, ty: &Type) -> Option<Value> {
        self.room = self.room.saturating_sub(1);
        let pool = self.pool.iter().filter(|(_, held)| held == ty).map(|(value, _)| value);
        self.among(55, pool).or_else(|| limits::with_stack(|| self.fresh(ty)))
    }

    /// One of the values, so many times in a hundred.
    fn among<'v>(&mut self, percent: usize, values: impl Iterator<Item = &'v Value>) -> Option<Value> {
        let values = if self.dice.chance(percent) { values.collect() } else { Vec::new() };
        self.dice.pick(&values).map(|value| (*value).clone())
    }

    fn several(&mut self, ty: &Type) -> Vec<Value> {
        let count = if self.room == 0 { 0 } else { [0, 1, 1, 1, 1, 2, 2, 3][self.dice.below(8)] };
        (0..count).filter_map(|_| self.value(ty)).collect()
    }

    fn all(&mut self, types: &[Type]) -> Option<Vec<Value>> {
        types.iter().map(|ty| self.value(ty)).collect()
    }

    fn fresh(&mut self, ty: &Type) -> Option<Value> {
        let stage = self.stage;
        Some(match ty {
            Type::Option(content) => self.dice.chance(70).then(|| self.value(content)).flatten().into(),
            Type::Or(left, right) => match (self.value(left), self.value(right)) {
                (Some(left), right) if right.is_none() || self.dice.chance(50) => Value::Left(left.into()),
                (_, right) => Value::Right(right?.into()),
            },
            Type::Tuple(_) | Type::Record(_) | Type::Asset(Facet::Whole | Facet::Value, _) => {
                Value::tuple(self.all(&ty.components())?)
            }
            Type::Enum(declared) => {
                let tag = self.dice.below(declared.variants.len());
                Value::variant(tag, Value::product(self.all(&declared.variants.get(tag)?.1)?))
            }
            Type::List(_) | Type::Asset(Facet::View, _) => Value::list(self.several(&ty.element()?)),
            Type::Set(_) => self.several(&ty.element()?).into_iter().collect::<Set<_>>().into(),
            Type::Map(backing, ..) => {
                let entries = self.several(&ty.element()?);
                Table::new(*backing, entries.iter().map(|it| (it.parts()[0].clone(), it.parts()[1].clone()))).into()
            }
            Type::Contract(argument) => self.among(100, stage.world.taking(argument))?,
            Type::Lambda(from, to) => self.lambda(ty, from, to).ok()?,
            Type::Bytes if !stage.outline.packed.is_empty() && self.room > 0 && self.dice.chance(40) => {
                let ty = self.dice.pick(&stage.outline.packed)?;
                self.value(ty).and_then(|content| pack(&content, ty)).unwrap_or_else(|| Vec::new().into())
            }
            Type::Identity(Identity::Address) if self.dice.chance(25) => {
                self.among(100, stage.world.addresses.iter())?
            }
            Type::Identity(kind) if *kind != Identity::ChainId => {
                self.among(100, stage.accounts.iter().filter(|value| is_of(value, ty)))?
            }
            _ => {
                let literals = stage.outline.literals.iter().filter(|value| is_of(value, ty));
                self.among(30, literals).or_else(|| self.scalar(ty))?
            }
        })
    }

    fn scalar(&mut self, ty: &Type) -> Option<Value> {
        // Amounts must differ enough for a share of one to be more than nothing.
        if matches!(ty, Type::Nat | Type::Int) && self.dice.chance(25) {
            return self.dice.pick(&[5, 10, 100, 1000, 10_000]).map(|n: &i64| Int::from(*n).into());
        }
        Values { dice: self.dice, unusual: 6, contracts: false }.value(ty)
    }

    /// The identity, a constant function, or else one that fails.
    fn lambda(&mut self, ty: &Type, from: &Type, to: &Type) -> Result<Value, Refusal> {
        let bare = |name| Micheline::prim(name, Vec::new());
        let code = match to {
            _ if from == to => Vec::new(),
            Type::List(element) => vec![bare("DROP"), Micheline::prim("NIL", vec![michelson_type(element)])],
            _ if to.is_plain_data()
                && let Some(result) = self.value(to) =>
            {
                let pushed = vec![michelson_type(to), encode(&result, to, Spelling::Input)?];
                vec![bare("DROP"), Micheline::prim("PUSH", pushed)]
            }
            _ => vec![bare("DROP"), bare("UNIT"), bare("FAILWITH")],
        };
        decode(&Micheline::Seq(code), ty)
    }
}
