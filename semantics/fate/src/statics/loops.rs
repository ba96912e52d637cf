//! Loops.

use super::typed::{Loop, Op, Term};
use super::types::expect;
use super::variables::{level, local};
use super::{Context, Judged, Type, collections, has_type, instructions};
use crate::syntax::{Call, Form, Node};
use std::slice::from_ref;
use stepwright_kernel::judgements;

judgements! {
    pub(super) fn repetition(cx: &mut Context, call: Call) -> Term,
        match (call.form, call.operands), at call.node.span, shown as has_type;

    /// `while` takes a Boolean and a body.
    #[manual("instructions-loops#while")]
    "loops.while.type": (Form::While, [test, body @ ..]) => { --- call.does(Op::While(turn(cx, test, None, body)?)) }

    /// `do_while` takes a Boolean and a body, whose locals the Boolean does not see.
    #[manual("instructions-loops#do-while")]
    "loops.do_while.type": (Form::DoWhile, [test, body @ ..]) => {
        --- call.does(Op::DoWhile(turn(cx, test, None, body)?))
    }

    /// `for` takes an instruction, a Boolean, an instruction and a body. What the first declares ends with the loop.
    #[manual("instructions-loops#for")]
    "loops.for.type": (Form::For, [pre, test, post, body @ ..]) => {
        let (pre, turn) = cx.in_level(|cx| {
            let pre = cx.in_loop(false, |cx| instructions::block(cx, from_ref(pre), pre.span))?;
            Ok((pre, turn(cx, test, Some(post), body)?))
        })?;
        --- call.does(Op::For(Box::new(pre), turn))
    }

    /// `for_each` takes a collection, and declares a local for its member in the level of its body.
    #[manual("instructions-loops#for-each")]
    "loops.for_each.type": (Form::ForEach, [whole, name, body @ ..]) => {
        let (whole, element) = collections::members(cx, whole)?;
        let in_loop = cx.setting.offering.is_none() || cx.setting.in_loop;
        let (member, body) = cx.in_level(|cx| {
            Ok((local(cx, name, element)?, cx.in_loop(in_loop, |cx| level(cx, body, name.span))?))
        })?;
        --- call.does(Op::ForEach(member, Box::new((whole, body))))
    }

    /// `break!` stands in a loop of its own sequence.
    #[manual("instructions-loops#break")]
    "loops.break.type": (Form::Break, []) => {
        require cx.setting.in_loop, else "there is no loop here to break out of";
        --- call.does(Op::Break)
    }

    /// A loop has the parts that the manual lists.
    #[manual("instructions-loops#loops")]
    "loops.malformed": _ => { reject "{}", call.usage() }
}

fn turn(cx: &mut Context, test: &Node, post: Option<&Node>, body: &[Node]) -> Judged<Box<Loop>> {
    let test = expect(cx, test, &Type::Bool)?;
    cx.in_loop(true, |cx| {
        let post = post.map(|post| level(cx, from_ref(post), post.span)).transpose()?;
        Ok(Box::new(Loop { body: level(cx, body, test.span)?, test, post }))
    })
}
