//! Reads the tensors of a PyTorch file, which is a ZIP archive of one pickle and raw arrays.
//!
//! A tensor is a view of an array: an offset, a shape and a stride for each dimension. Every size
//! that the file declares is held against a limit before anything is made of that size.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::pickle::{Element, Id, Object, Pickle, Result};
use crate::format::diagnostic::quote;
use crate::format::limits;

/// The most bytes in the pickle. A published one has about 400.
const PICKLE_BYTES: usize = 1 << 20;
/// The most numbers in one tensor. A published one has up to about 25,000.
const NUMBERS: usize = 3 * limits::NETS;
const PICKLE: &str = "data.pkl";

pub(super) struct Tensor {
    pub(super) shape: Vec<usize>,
    /// The numbers, with the last dimension running fastest.
    pub(super) values: Vec<f64>,
}

impl Tensor {
    /// The rows of a table with `N` columns, which holds `what`.
    pub(super) fn rows<const N: usize>(&self, what: &str) -> Result<&[[f64; N]]> {
        if self.values.is_empty() || matches!(self.shape[..], [_, columns] if columns == N) {
            Ok(self.values.as_chunks().0)
        } else {
            Err(format!("the {what} have the shape {:?}, and need {N} columns", self.shape))
        }
    }
}

/// The `N` tensors of a file that holds a list of one case, which is a list of tensors.
pub(super) fn read<const N: usize>(bytes: &[u8]) -> Result<[Tensor; N]> {
    let entries = unpack(bytes)?;
    let code = entries.get(PICKLE).ok_or("this is not a PyTorch file: it has no `data.pkl`")?;
    if code.len() > PICKLE_BYTES {
        return Err(format!("its pickle is too large; the limit is {PICKLE_BYTES} bytes"));
    }
    if entries.get("byteorder").is_some_and(|order| order != b"little") {
        return Err("its numbers are not little-endian".to_owned());
    }
    let (pickle, root) = Pickle::read(code)?;
    let unlike = || format!("it does not hold one FloorSet-Lite case, as a list of {N} tensors");
    let Some(&[case]) = pickle.items(root) else { return Err(unlike()) };
    let ids = pickle.items(case).filter(|ids| ids.len() == N).ok_or_else(unlike)?;
    let tensor = |&id: &Id| View::of(&pickle, id).ok_or_else(unlike)?.tensor(&entries);
    ids.iter().map(tensor).collect::<Result<Vec<_>>>()?.try_into().map_err(|_| unlike())
}

/// The archive's files, by their names within its one folder.
fn unpack(bytes: &[u8]) -> Result<HashMap<String, Vec<u8>>> {
    let damaged = |cause: &dyn std::fmt::Display| {
        format!("this is not a PyTorch file, or it is damaged or cut off ({cause})")
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged(&cause))?;
    let (mut entries, mut room) = (HashMap::new(), limits::FILE_BYTES);
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).map_err(|cause| damaged(&cause))?;
        let mut content = Vec::new();
        let mut bounded = (&mut entry).take(room as u64 + 1);
        bounded.read_to_end(&mut content).map_err(|cause| damaged(&cause))?;
        room = room.checked_sub(content.len()).ok_or_else(|| {
            format!("it unpacks to more than the limit of {} bytes", limits::FILE_BYTES)
        })?;
        if let Some((_, name)) = String::from_utf8_lossy(entry.name_raw()).split_once('/') {
            entries.insert(name.to_owned(), content);
        }
    }
    Ok(entries)
}

struct View<'a> {
    element: Element,
    key: &'a str,
    offset: usize,
    shape: Vec<usize>,
    strides: Vec<usize>,
}

impl<'a> View<'a> {
    fn of(pickle: &Pickle<'a>, id: Id) -> Option<Self> {
        let Object::Tensor([storage, offset, shape, strides]) = pickle.objects[id] else {
            return None;
        };
        let Object::Storage(element, key) = pickle.objects[storage] else { return None };
        let count = |&id: &Id| match pickle.objects[id] {
            Object::Integer(value) => usize::try_from(value).ok(),
            _ => None,
        };
        let counts = |id: Id| pickle.items(id)?.iter().map(count).collect::<Option<Vec<_>>>();
        let (offset, shape, strides) = (count(&offset)?, counts(shape)?, counts(strides)?);
        let is_sound = shape.len() == strides.len() && shape.len() <= 3;
        is_sound.then_some(Self { element, key, offset, shape, strides })
    }

    fn tensor(self, entries: &HashMap<String, Vec<u8>>) -> Result<Tensor> {
        let count = self.shape.iter().fold(1_usize, |count, &side| count.saturating_mul(side));
        if count > NUMBERS {
            return Err(format!("a tensor has too many numbers; the limit is {NUMBERS}"));
        }
        let name = format!("data/{}", self.key);
        let raw = entries.get(&name).ok_or_else(|| format!("it lacks {}", quote(&name)))?;
        let values = (0..count).map(|index| self.value(raw, index)).collect::<Option<_>>();
        let values = values.ok_or_else(|| format!("{} is too short", quote(&name)))?;
        Ok(Tensor { shape: self.shape, values })
    }

    fn value(&self, raw: &[u8], mut index: usize) -> Option<f64> {
        let mut at = self.offset;
        for (side, stride) in self.shape.iter().zip(&self.strides).rev() {
            at = at.checked_add(stride.checked_mul(index % side)?)?;
            index /= side;
        }
        Some(match self.element {
            Element::F32 => f32::from_le_bytes(*raw.as_chunks().0.get(at)?).into(),
            Element::F64 => f64::from_le_bytes(*raw.as_chunks().0.get(at)?),
            Element::I32 => i32::from_le_bytes(*raw.as_chunks().0.get(at)?).into(),
            Element::I64 => i64::from_le_bytes(*raw.as_chunks().0.get(at)?) as f64,
        })
    }
}
