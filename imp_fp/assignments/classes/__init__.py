"""A whole class: from a platform's export to its grade book.

exports.py      a folder or a zip, as each student's files
documents.py    a student's files, as the texts to grade
results.py      the points of one student
marks.py        what a person has decided
tables.py       CSV as spreadsheets write and read it
grade_books.py  the platform's own grade book, filled in
"""
