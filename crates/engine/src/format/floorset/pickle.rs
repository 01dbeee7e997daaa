//! Reads the pickle in a PyTorch file as data: lists, tuples and descriptions of tensors.
//!
//! A pickle is a program for a stack machine, and may name any Python function to be called. This
//! reader calls nothing. It knows the few names that describe a tensor, and refuses every other
//! name and instruction. Objects refer to each other by index, so a pickle that nests deeply, or
//! holds itself, costs no more than its length.

use std::collections::HashMap;

use crate::format::diagnostic::quote;

/// A result whose error is a cause, which the caller puts after the file's name.
pub(super) type Result<T> = std::result::Result<T, String>;

/// An index into [`Pickle::objects`].
pub(super) type Id = usize;

/// The type of the numbers in a storage.
#[derive(Clone, Copy)]
pub(super) enum Element {
    F32,
    F64,
    I32,
    I64,
}

pub(super) enum Object<'a> {
    Integer(i64),
    Text(&'a str),
    /// A list or a tuple.
    Sequence(Vec<Id>),
    /// The class of a storage.
    Class(Element),
    /// Raw numbers, which lie in the archive under this key.
    Storage(Element, &'a str),
    /// The function that makes a tensor.
    Rebuild,
    /// That function's arguments: a storage, an offset into it, a shape and strides.
    Tensor([Id; 4]),
    /// The class of a tensor's hooks, which are always empty.
    Hooks,
    /// Something whose value does not matter.
    Other,
}

#[derive(Default)]
pub(super) struct Pickle<'a> {
    pub(super) objects: Vec<Object<'a>>,
    rest: &'a [u8],
    stack: Vec<Id>,
    /// The height of the stack at each open mark.
    marks: Vec<usize>,
    memo: HashMap<u64, Id>,
}

fn damaged() -> String {
    "its pickle is damaged or cut off".to_owned()
}

impl<'a> Pickle<'a> {
    /// All objects, and the one that was saved.
    pub(super) fn read(bytes: &'a [u8]) -> Result<(Self, Id)> {
        let mut pickle = Self { rest: bytes, ..Self::default() };
        loop {
            match pickle.take(1)?[0] {
                b'.' => return pickle.pop().map(|root| (pickle, root)),
                code => pickle.step(code)?,
            }
        }
    }

    /// The codes and their names are those of Python's `pickletools`.
    fn step(&mut self, code: u8) -> Result<()> {
        let object = match code {
            // PROTO, FRAME
            0x80 => return self.take(1).map(drop),
            0x95 => return self.take(8).map(drop),
            // MARK
            b'(' => {
                self.marks.push(self.stack.len());
                return Ok(());
            }
            // BINPUT, LONG_BINPUT, MEMOIZE
            b'q' => return self.unsigned(1).and_then(|key| self.remember(key)),
            b'r' => return self.unsigned(4).and_then(|key| self.remember(key)),
            0x94 => return self.remember(self.memo.len() as u64),
            // BINGET, LONG_BINGET
            b'h' => return self.unsigned(1).and_then(|key| self.recall(key)),
            b'j' => return self.unsigned(4).and_then(|key| self.recall(key)),
            // APPEND, APPENDS
            b'a' => return self.top(1).and_then(|items| self.append(items)),
            b'e' => return self.marked().and_then(|items| self.append(items)),
            // BININT1, BININT2, BININT
            b'K' => Object::Integer(self.unsigned(1)? as i64),
            b'M' => Object::Integer(self.unsigned(2)? as i64),
            b'J' => Object::Integer(i64::from(self.unsigned(4)? as i32)),
            // SHORT_BINUNICODE, BINUNICODE
            0x8c => Object::Text(self.text(1)?),
            b'X' => Object::Text(self.text(4)?),
            // NEWTRUE, NEWFALSE, NONE
            0x88 | 0x89 | b'N' => Object::Other,
            // EMPTY_LIST, EMPTY_TUPLE, TUPLE1 to TUPLE3, TUPLE
            b']' | b')' => Object::Sequence(Vec::new()),
            0x85..=0x87 => Object::Sequence(self.top(usize::from(code - 0x84))?),
            b't' => Object::Sequence(self.marked()?),
            // GLOBAL, STACK_GLOBAL
            b'c' => global(self.line()?, self.line()?)?,
            0x93 => match [self.pop()?, self.pop()?].map(|id| &self.objects[id]) {
                [Object::Text(name), Object::Text(module)] => global(module, name)?,
                _ => return Err(damaged()),
            },
            // BINPERSID
            b'Q' => self.pop().and_then(|id| self.storage(id).ok_or_else(damaged))?,
            // REDUCE
            b'R' => {
                let (arguments, function) = (self.pop()?, self.pop()?);
                match (&self.objects[function], self.items(arguments)) {
                    (Object::Rebuild, Some(&[a, b, c, d, ..])) => Object::Tensor([a, b, c, d]),
                    (Object::Hooks, Some([])) => Object::Other,
                    _ => return Err(damaged()),
                }
            }
            _ => {
                return Err(format!(
                    "its pickle holds more than lists of tensors (instruction {code:#04x})"
                ));
            }
        };
        self.stack.push(self.objects.len());
        self.objects.push(object);
        Ok(())
    }

    /// The items of a list or a tuple.
    pub(super) fn items(&self, id: Id) -> Option<&[Id]> {
        match &self.objects[id] {
            Object::Sequence(items) => Some(items),
            _ => None,
        }
    }

    /// PyTorch names a storage by a tuple of `storage`, its class, its key and more.
    fn storage(&self, id: Id) -> Option<Object<'a>> {
        let &[_, class, key, ..] = self.items(id)? else { return None };
        match (&self.objects[class], &self.objects[key]) {
            (&Object::Class(element), &Object::Text(key)) => Some(Object::Storage(element, key)),
            _ => None,
        }
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(damaged)
    }

    fn unsigned(&mut self, bytes: usize) -> Result<u64> {
        Ok(self.take(bytes)?.iter().rfold(0, |value, &byte| value << 8 | u64::from(byte)))
    }

    /// Text after its length, which takes `bytes`.
    fn text(&mut self, bytes: usize) -> Result<&'a str> {
        let length = self.unsigned(bytes)? as usize;
        str::from_utf8(self.take(length)?).map_err(|_| damaged())
    }

    fn line(&mut self) -> Result<&'a str> {
        let length = self.rest.iter().position(|&byte| byte == b'\n').ok_or_else(damaged)?;
        str::from_utf8(&self.take(length + 1)?[..length]).map_err(|_| damaged())
    }

    fn pop(&mut self) -> Result<Id> {
        self.stack.pop().ok_or_else(damaged)
    }

    fn top(&mut self, count: usize) -> Result<Vec<Id>> {
        let start = self.stack.len().checked_sub(count).ok_or_else(damaged)?;
        Ok(self.stack.split_off(start))
    }

    fn marked(&mut self) -> Result<Vec<Id>> {
        let count = self.marks.pop().and_then(|height| self.stack.len().checked_sub(height));
        self.top(count.ok_or_else(damaged)?)
    }

    fn append(&mut self, items: Vec<Id>) -> Result<()> {
        let Some(Object::Sequence(list)) = self.stack.last().map(|&id| &mut self.objects[id])
        else {
            return Err(damaged());
        };
        list.extend(items);
        Ok(())
    }

    fn remember(&mut self, key: u64) -> Result<()> {
        self.memo.insert(key, *self.stack.last().ok_or_else(damaged)?);
        Ok(())
    }

    fn recall(&mut self, key: u64) -> Result<()> {
        self.stack.push(*self.memo.get(&key).ok_or_else(damaged)?);
        Ok(())
    }
}

fn global(module: &str, name: &str) -> Result<Object<'static>> {
    Ok(match (module, name) {
        ("torch._utils", "_rebuild_tensor_v2") => Object::Rebuild,
        ("collections", "OrderedDict") => Object::Hooks,
        ("torch", "FloatStorage") => Object::Class(Element::F32),
        ("torch", "DoubleStorage") => Object::Class(Element::F64),
        ("torch", "IntStorage") => Object::Class(Element::I32),
        ("torch", "LongStorage") => Object::Class(Element::I64),
        _ => {
            let name = quote(&format!("{module}.{name}"));
            return Err(format!("its pickle asks for {name}; only plain tensors are read"));
        }
    })
}
