//! A DEF's components, and the groups that tie them to regions.

use super::super::diagnostic::Result;
use super::super::limits;
use super::def::{Component, MacroEntry};
use super::lef::Class;
use super::reader::Reader;
use super::values::{spot, unescaped};
use super::words::{Span, shown};

impl Reader<'_> {
    pub(super) fn component(&mut self) -> Result<()> {
        let (name, span) = (self.words.name("a component")?, self.words.last);
        let index = self.def.components.len();
        if self.components.insert(name, index as u32).is_some() {
            return Err(self.words.says(format!("component {} is listed twice", shown(name))));
        }
        let known = self.library.master_names.get(self.words.name("a master")?).copied();
        if known.is_none() {
            self.miss();
        }
        let master = known.unwrap_or(u32::MAX);
        let mut component =
            Component { name: span, master, spot: None, is_fixed: false, is_cover: false };
        // DEF before 5.6 may list nets here.
        while !matches!(self.words.peek(), b"+" | b";" | b"-" | b"(") {
            self.words.next()?;
        }
        let clause = Span { start: self.words.last.end, end: self.words.last.end };
        let mut entry = MacroEntry { component: index, clause, ..MacroEntry::default() };
        self.clauses(&mut component, &mut entry)?;
        self.def.components.push(component);
        if known.is_some_and(|it| self.library.masters[it as usize].class == Class::Block) {
            self.def.macros.push(entry);
        } else if entry.halo != [0; 4] && !entry.is_halo_soft {
            self.def.halos.push((index, entry.halo));
        }
        self.words.within(self.def.macros.len(), "macros", limits::MACROS)
    }

    fn clauses(&mut self, component: &mut Component, entry: &mut MacroEntry) -> Result<()> {
        loop {
            let start = self.words.ahead.start;
            let Some(keyword) = self.words.clause()? else { return Ok(()) };
            let words = &mut self.words;
            match &*keyword {
                status @ (b"PLACED" | b"FIXED" | b"COVER" | b"SOFTFIXED" | b"UNPLACED") => {
                    if entry.clause.start < entry.clause.end {
                        return Err(words.says("the component is placed twice"));
                    }
                    // Some programs write a point even after UNPLACED.
                    if status != b"UNPLACED" || words.sees("(") {
                        component.spot = Some(spot(words)?).filter(|_| status != b"UNPLACED");
                    }
                    component.is_fixed = !matches!(status, b"PLACED" | b"UNPLACED");
                    component.is_cover = status == b"COVER";
                    entry.clause = Span { start, end: words.last.end };
                }
                b"HALO" => {
                    entry.is_halo_soft = words.take("SOFT");
                    for side in &mut entry.halo {
                        *side = words.integer()?.max(0);
                    }
                }
                b"REGION" => entry.region = self.named_region()?,
                b"SOURCE" | b"WEIGHT" | b"PROPERTY" | b"EEQMASTER" | b"MASKSHIFT"
                | b"ROUTEHALO" | b"FOREIGN" | b"GENERATE" | b"PHYSICAL" | b"PINPROPERTY" => {
                    words.skip_clause()?
                }
                // A misspelt FIXED must not free a macro.
                _ => return Err(words.expected("a keyword of a component, such as PLACED")),
            }
        }
    }

    pub(super) fn group(&mut self) -> Result<()> {
        self.words.name("a group")?;
        let (mut patterns, mut region) = (Vec::new(), None);
        while !matches!(self.words.peek(), b"+" | b";") {
            patterns.push(self.words.next()?);
        }
        while let Some(keyword) = self.words.clause()? {
            match &*keyword {
                b"REGION" => region = self.named_region()?,
                _ => self.words.skip_clause()?,
            }
        }
        let (macros, components) = (&mut self.def.macros, &self.def.components);
        for pattern in patterns.into_iter().filter(|_| region.is_some()) {
            if let Some(&index) = self.components.get(pattern) {
                let found = macros.binary_search_by_key(&(index as usize), |it| it.component);
                found.into_iter().for_each(|found| macros[found].region = region);
                continue;
            }
            let (plain, mut is_known) =
                (unescaped(pattern), pattern.iter().any(|it| b"*%".contains(it)));
            for entry in macros.iter_mut() {
                if fits(&plain, &unescaped(components[entry.component].name.of(self.words.text))) {
                    (entry.region, is_known) = (region, true);
                }
            }
            if !is_known {
                let cause =
                    format!("COMPONENTS does not list {}, so no region holds it", shown(pattern));
                self.words.warn("member", cause);
            }
        }
        Ok(())
    }

    /// The region that the next word names.
    fn named_region(&mut self) -> Result<Option<usize>> {
        let name = self.words.name("a region")?;
        match self.def.regions.iter().position(|region| region.name == name) {
            None => Err(self.words.says(format!("REGIONS does not list {}", shown(name)))),
            found => Ok(found),
        }
    }
}

/// Whether `name` fits a pattern in which `*` stands for any text and `%` for one character.
fn fits(pattern: &[u8], name: &[u8]) -> bool {
    let is_same = |part: &[u8], text: &[u8]| {
        part.len() == text.len() && part.iter().zip(text).all(|(a, b)| a == b || *a == b'%')
    };
    let parts: Vec<&[u8]> = pattern.split(|&byte| byte == b'*').collect();
    let [first, middle @ .., last] = &parts[..] else { return is_same(pattern, name) };
    if name.len() < first.len() + last.len() {
        return false;
    }
    let (start, rest) = name.split_at(first.len());
    let (between, end) = rest.split_at(rest.len() - last.len());
    let mut middle = middle.iter().filter(|part| !part.is_empty());
    let found = middle.try_fold(between, |text, part| {
        Some(&text[text.windows(part.len()).position(|it| is_same(part, it))? + part.len()..])
    });
    is_same(first, start) && is_same(last, end) && found.is_some()
}
