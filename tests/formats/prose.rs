//! Prose is not taken for a graph, nor a graph for prose.

use crate::support::*;

#[test]
fn sentences_and_markdown_notes_are_refused() {
    let notes = [
        "# Shopping\n\n- milk\n- eggs\n",
        "# Plan\n\n1. Measure\n2. Draw\n3. Publish\n",
        "# Notes\n\nSome text.\n\n* first point\n* second point\n\n```\nnpm start\n```\n",
        "> quoted words\n> more words\n",
        "Hello world, how are you?",
        "First, we measured the delays.\nThen, we drew them.\n",
        "We flew from Paris to Rome\nand then from there to Oslo\n",
        "Dear Sam,\n\nThanks again!\n\nBest wishes.\n",
        "Guten Morgen, wir messen heute die Laufzeiten\nzwischen allen Städten, die wir erreichen können.\n",
        "TODO: rerun\n",
        "# Title\n\nSome notes here\n\n## Next\n\nmore notes\n",
        "Title\n=====\n\nSome text\n",
        "**Bold** text\n",
        "# Hosts\n\n- 10.0.0.1\n- 10.0.0.2\n",
        "This is what she said:\n\"this will not end.\n",
    ];
    assert_refused(&[], &notes.map(|note| (note, "reads as prose")));
}

#[test]
fn a_name_or_a_phrase_is_refused() {
    let phrases =
        ["New York", "New York\n", "Ada Lovelace", "Paris, France", "hello world", "New York\nLos Angeles\n"];
    assert_refused(&[], &phrases.map(|phrase| (phrase, "reads as a name or a phrase")));
}

#[test]
fn edge_lists_of_words_still_open_even_of_one_line() {
    assert_read_as(
        &[],
        &[
            ("1 2", "1-2"),
            ("alice bob", "alice-bob"),
            ("Alice Bob\n", "Alice-Bob"),
            ("Boston Albany 170", "Boston-Albany:170"),
            ("Boston\tAlbany", "Boston-Albany"),
            ("Boston,Albany", "Boston-Albany"),
            ("Will Ann 3\nCan Bob 2\n", "Will-Ann:3 Can-Bob:2"),
            ("Bank of Italy, Acme, 3\n", "Bank of Italy-Acme:3"),
            ("# Our links\n\nann bob\nbob cy\n", "ann-bob bob-cy"),
            ("IT AT\n", "IT-AT"),
            ("the cat 3\nthe dog 2\nof the 9\n", "the-cat:3 the-dog:2 of-the:9"),
            ("cat is animal\ndog is animal\nanimal is thing\n", "cat-animal dog-animal animal-thing"),
            (
                "Bank of Italy, Acme Inc.\nAcme Inc., Bank of Spain\n",
                "Bank of Italy-Acme Inc. Acme Inc.-Bank of Spain",
            ),
            ("# This is the list of our links.\n# It is short.\na b\n", "a-b"),
            ("These are the links.\nThey are few.\n\n| source | target |\n|---|---|\n| a | b |\n", "a-b"),
        ],
    );
    for doubtful in ["Alice Bob\n", "git status", "12 Main Street, Springfield"] {
        assert!(warnings(&[doubtful])[0].contains("may not be a network"));
    }
    assert!(warnings(&["Alice Bob\nBob Carol\n"]).is_empty());
}

#[test]
fn a_list_of_names_still_labels_a_matrix() {
    let matrix = "0 3 4\n3 0 5\n4 5 0\n";
    for names in ["New York\nLos Angeles\nSan Diego\n", "Isle of Man\nIsle of Wight\nIsle of Skye\n"] {
        assert!(network(read(&[matrix, names])).ids.iter().eq(names.lines()));
    }
}
