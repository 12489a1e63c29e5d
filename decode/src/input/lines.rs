//! The lines of a text file, whatever its encoding and its line ends.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{LONGEST_HEADER, LONGEST_LINE};
use crate::error::{Result, fail};

/// How much of a file is looked at to tell what it, or a column of it, holds.
const PEEKED_LINES: usize = 256;
const PEEKED_BYTES: usize = 1 << 16;

pub struct Line<'a> {
    pub number: u64,
    pub text: &'a str,
}

pub struct Lines<'a> {
    reader: BufReader<Box<dyn Read + 'a>>,
    bytes: Vec<u8>,
    text: String,
    pub number: u64,
    after_return: bool,
    /// Lines that have been read but not yet taken.
    ahead: VecDeque<String>,
    header_bytes: usize,
}

impl<'a> Lines<'a> {
    /// `magic` is how `source` begins.
    pub fn new(source: impl Read + 'a, magic: &[u8]) -> Self {
        let unmarked_encoding = match magic {
            [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
            [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
            _ => None,
        };
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding(unmarked_encoding)
            .bom_override(true)
            .strip_bom(true)
            .build(source);
        Self {
            reader: BufReader::with_capacity(1 << 16, Box::new(decoder)),
            bytes: Vec::new(),
            text: String::new(),
            number: 0,
            after_return: false,
            ahead: VecDeque::new(),
            header_bytes: 0,
        }
    }

    pub fn next(&mut self) -> Result<Option<Line<'_>>> {
        Ok(self.advance()?.then(|| self.current()))
    }

    /// The next line, which counts towards the limit on a header.
    pub fn next_of_header(&mut self) -> Result<Option<Line<'_>>> {
        if !self.advance()? {
            return Ok(None);
        }
        self.header_bytes += self.text.len() + 1;
        if self.header_bytes > LONGEST_HEADER {
            let (number, limit) = (self.number, LONGEST_HEADER >> 20);
            fail!("line {number}: the header is longer than {limit} MiB, which is the limit");
        }
        Ok(Some(self.current()))
    }

    /// Makes the latest line the next.
    pub fn put_back(&mut self) {
        self.ahead.push_front(std::mem::take(&mut self.text));
        self.number -= 1;
    }

    /// The next lines, which stay to be taken.
    pub fn peek(&mut self) -> Result<&[String]> {
        let mut length: usize = self.ahead.iter().map(String::len).sum();
        while self.ahead.len() < PEEKED_LINES && length < PEEKED_BYTES && self.read()? {
            length += self.text.len();
            self.ahead.push_back(self.text.clone());
        }
        Ok(self.ahead.make_contiguous())
    }

    fn current(&self) -> Line<'_> {
        Line {
            number: self.number,
            text: &self.text,
        }
    }

    fn advance(&mut self) -> Result<bool> {
        if let Some(text) = self.ahead.pop_front() {
            self.text = text;
        } else if !self.read()? {
            return Ok(false);
        }
        self.number += 1;
        Ok(true)
    }

    fn read(&mut self) -> Result<bool> {
        self.bytes.clear();
        loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() && self.bytes.is_empty() {
                return Ok(false);
            }
            if std::mem::take(&mut self.after_return) && buffer.starts_with(b"\n") {
                self.reader.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let length = end.unwrap_or(buffer.len());
            if self.bytes.len() + length > LONGEST_LINE {
                let number = self.number + self.ahead.len() as u64 + 1;
                let limit = LONGEST_LINE >> 20;
                fail!("line {number} is longer than {limit} MiB, which is the limit");
            }
            self.bytes.extend_from_slice(&buffer[..length]);
            self.after_return = buffer.get(length) == Some(&b'\r');
            let is_complete = end.is_some() || buffer.is_empty();
            self.reader.consume(length + usize::from(end.is_some()));
            if is_complete {
                break;
            }
        }
        // Only names and comments can be in a legacy code page, so what is lost changes no level.
        self.text.clear();
        self.text += &String::from_utf8_lossy(&self.bytes);
        Ok(true)
    }
}
