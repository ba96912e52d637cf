//! The binary form of Micheline, which `PACK` writes and `UNPACK` reads.

use super::{Micheline, primitives};
use num_bigint::{BigInt, BigUint, Sign};
use stepwright_kernel::Int;
use stepwright_kernel::limits::{NESTING, with_stack};

const PACKED: u8 = 0x05;
const INT: u8 = 0;
const STRING: u8 = 1;
const SEQ: u8 = 2;
/// The first of six tags: no, one or two arguments, each without and then with annotations.
const SHORT_PRIM: u8 = 3;
const LONG_PRIM: u8 = 9;
const BYTES: u8 = 10;

/// In a byte of a number: another byte follows.
const MORE: u8 = 0x80;
/// In the first byte of a number.
const NEGATIVE: u8 = 0x40;
const ANNOTATION_BYTES: usize = 255;
/// The constructors of data, which take no annotation.
const BARE: [&str; 9] = ["Unit", "True", "False", "Pair", "Left", "Right", "Some", "None", "Elt"];

/// `None` if the tree has a primitive that the chain does not know.
pub fn pack(node: &Micheline) -> Option<Vec<u8>> {
    let mut out = vec![PACKED];
    write_node(&mut out, node)?;
    Some(out)
}

/// `None` for what the chain refuses whatever the type, and for a tree deeper than [`NESTING`].
pub fn unpack(bytes: &[u8]) -> Option<Micheline> {
    let mut reader = Reader(bytes.strip_prefix(&[PACKED])?);
    reader.node(1).filter(|_| reader.0.is_empty())
}

fn write_node(out: &mut Vec<u8>, node: &Micheline) -> Option<()> {
    match node {
        Micheline::Int(number) => {
            out.push(INT);
            write_number(out, number);
            Some(())
        }
        Micheline::String(text) => {
            out.push(STRING);
            write_sized(out, text.as_bytes())
        }
        Micheline::Bytes(bytes) => {
            out.push(BYTES);
            write_sized(out, bytes)
        }
        Micheline::Seq(items) => {
            out.push(SEQ);
            write_sized_nodes(out, items)
        }
        Micheline::Opaque(_) => None,
        Micheline::Prim { name, args, annots } => {
            let code = primitives::code(name)?;
            if args.len() > 2 {
                out.extend([LONG_PRIM, code]);
                write_sized_nodes(out, args)?;
            } else {
                out.extend([SHORT_PRIM + 2 * args.len() as u8 + u8::from(!annots.is_empty()), code]);
                write_nodes(out, args)?;
                if annots.is_empty() {
                    return Some(());
                }
            }
            write_sized(out, annots.join(" ").as_bytes())
        }
    }
}

fn write_nodes(out: &mut Vec<u8>, nodes: &[Micheline]) -> Option<()> {
    with_stack(|| nodes.iter().try_for_each(|node| write_node(out, node)))
}

fn write_sized_nodes(out: &mut Vec<u8>, nodes: &[Micheline]) -> Option<()> {
    out.extend([0; 4]);
    let start = out.len();
    write_nodes(out, nodes)?;
    let size = u32::try_from(out.len() - start).ok()?;
    out[start - 4..start].copy_from_slice(&size.to_be_bytes());
    Some(())
}

fn write_sized(out: &mut Vec<u8>, bytes: &[u8]) -> Option<()> {
    out.extend(u32::try_from(bytes.len()).ok()?.to_be_bytes());
    out.extend(bytes);
    Some(())
}

/// Lowest bits first: six with the sign, then seven to a byte.
fn write_number(out: &mut Vec<u8>, number: &Int) {
    let big = number.to_big();
    let low = big.iter_u32_digits().next().unwrap_or(0) as u8 % NEGATIVE;
    let mut pending = if number.is_negative() { low | NEGATIVE } else { low };
    if number.bits() > 6 {
        for digit in (big.magnitude() >> 6u8).to_radix_le(MORE.into()) {
            out.push(pending | MORE);
            pending = digit;
        }
    }
    out.push(pending);
}

/// The bytes still to be read.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    fn sized(&mut self) -> Option<&'a [u8]> {
        let size = u32::from_be_bytes(self.0.split_off(..4)?.try_into().ok()?);
        self.0.split_off(..usize::try_from(size).ok()?)
    }

    /// A character for each byte. Which of them may stand in a text depends on the type that it is read at.
    fn text(&mut self) -> Option<String> {
        Some(self.sized()?.iter().copied().map(char::from).collect())
    }

    fn number(&mut self) -> Option<Int> {
        let last = self.0.iter().position(|byte| byte & MORE == 0)?;
        let (first, rest) = self.0.split_off(..=last)?.split_first()?;
        if rest.last() == Some(&0) {
            return None;
        }
        let digits: Vec<u8> = rest.iter().map(|byte| byte & !MORE).collect();
        let magnitude = (BigUint::from_radix_le(&digits, MORE.into())? << 6u8) + first % NEGATIVE;
        Some(BigInt::from_biguint(if first & NEGATIVE == 0 { Sign::Plus } else { Sign::Minus }, magnitude).into())
    }

    fn annots(&mut self) -> Option<Vec<String>> {
        match self.text()?.as_str() {
            "" => Some(Vec::new()),
            text => text.split(' ').map(|annot| (annot.len() <= ANNOTATION_BYTES).then(|| annot.to_owned())).collect(),
        }
    }

    fn sized_nodes(&mut self, depth: usize) -> Option<Vec<Micheline>> {
        let mut inner = Reader(self.sized()?);
        let mut nodes = Vec::new();
        while !inner.0.is_empty() {
            nodes.push(inner.node(depth)?);
        }
        Some(nodes)
    }

    fn node(&mut self, depth: usize) -> Option<Micheline> {
        if depth > NESTING {
            return None;
        }
        with_stack(|| match self.byte()? {
            INT => self.number().map(Micheline::Int),
            STRING => self.text().map(Micheline::String),
            BYTES => self.sized().map(|bytes| Micheline::Bytes(bytes.to_vec())),
            SEQ => self.sized_nodes(depth + 1).map(Micheline::Seq),
            tag @ SHORT_PRIM..=LONG_PRIM => {
                let name = primitives::name(self.byte()?)?.to_owned();
                let (args, annotated) = if tag == LONG_PRIM {
                    (self.sized_nodes(depth + 1)?, true)
                } else {
                    let shape = tag - SHORT_PRIM;
                    ((0..shape / 2).map(|_| self.node(depth + 1)).collect::<Option<_>>()?, shape % 2 == 1)
                };
                let annots = if annotated { self.annots()? } else { Vec::new() };
                (annots.is_empty() || !BARE.contains(&name.as_str())).then_some(Micheline::Prim { name, args, annots })
            }
            _ => None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{parse_michelson, unhex};

    /// The bytes are PyTezos's.
    const PACKINGS: [(&str, &str); 5] = [
        ("Pair 1 \"a\"", "0507070001010000000161"),
        ("{ -64; 63; 1000000; 0xff; Unit }", "05020000001100c001003f0080897a0a00000001ff030b"),
        ("Pair 1 2 3", "0509070000000600010002000300000000"),
        ("Pair 0 -18446744073709551616", "050707000000c0808080808080808004"),
        (
            "{ DUP @a; PUSH @b (nat :n) 1; NIL %x @y unit; LAMBDA @f unit unit {} }",
            "05020000003c042100000002406108430462000000023a6e0001000000024062063d036c000000052578204079\
             093100000009036c036c0200000000000000024066",
        ),
    ];

    #[test]
    fn every_tag_packs_and_unpacks() {
        for (text, packed) in PACKINGS {
            let node = parse_michelson(text).unwrap();
            assert_eq!(pack(&node), Some(unhex(packed)), "{text}");
            assert_eq!(unpack(&unhex(packed)), Some(node));
        }
        assert_eq!(pack(&Micheline::prim("CADR", vec![])), None);
    }

    #[test]
    fn malformed_bytes_are_refused() {
        for (packed, fault) in [
            ("060001", "the prefix"),
            ("05000100", "a trailing byte"),
            ("05008100", "a trailing zero in a number"),
            ("050b", "an unknown tag"),
            ("0503ff", "an unknown primitive"),
            ("050affffffff00", "a length past the end"),
            ("0502000000010001", "an item past the end of its sequence"),
            ("05040b000000022561", "an annotation on data"),
        ] {
            assert_eq!(unpack(&unhex(packed)), None, "{fault}");
        }
        for packed in PACKINGS.map(|(_, packed)| unhex(packed)) {
            assert!((0..packed.len()).all(|end| unpack(&packed[..end]).is_none()));
        }
    }

    #[test]
    fn depth_is_limited() {
        let nested = |depth: usize| unhex(&format!("05{}030b", "0509".repeat(depth - 1)));
        assert_eq!(pack(&unpack(&nested(NESTING)).unwrap()), Some(nested(NESTING)));
        assert_eq!(unpack(&nested(NESTING + 1)), None);
    }
}
