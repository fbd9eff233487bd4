//! Line numbers for messages.

/// Turns offsets into line numbers, in time proportional to the distance from the last one asked for.
pub struct LineCounter<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::from_line(text, 1)
    }

    /// Counts within a part of a file that starts on `line`.
    pub fn from_line(text: &'a str, line: usize) -> Self {
        Self { text: text.as_bytes(), offset: 0, line }
    }

    /// The line, counted from 1, that holds the byte at `offset`.
    pub fn at(&mut self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        let between = &self.text[offset.min(self.offset)..offset.max(self.offset)];
        let breaks = between.iter().filter(|&&byte| byte == b'\n').count();
        self.line = if offset > self.offset { self.line + breaks } else { self.line - breaks };
        self.offset = offset;
        self.line
    }
}
