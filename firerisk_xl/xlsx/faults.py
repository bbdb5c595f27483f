"""What we tell the user about a file that cannot be read or written, and the limits on files."""

from __future__ import annotations

import errno
from pathlib import Path

from firerisk_xl.problems import FileError
from firerisk_xl.text import Text

MB = 2**20
FILE_BYTES = 200 * MB
UNPACKED_BYTES = 500 * MB
PARTS = 10_000
RELATIONSHIPS = 300_000  # between parts, and to web addresses
# These hold for each part that is parsed; other parts are only copied.
STREAMED_BYTES, STREAMED_ELEMENTS = 100 * MB, 3_000_000  # sheets and shared strings
TREE_BYTES, TREE_ELEMENTS = 30 * MB, 500_000  # parts that are held in memory, such as styles
DEPTH = 64
XML_NAMES = 10_000  # of tags and attributes, each of which the parser remembers
TOKEN_BYTES = 2 * MB  # one tag, or the text of one cell
CELLS = 5_000_000  # of all sheets that are read, counting each row up to its last value

_SAVE_AS = Text(
    "Open it in Excel and save it as an Excel Workbook (.xlsx).",
    "Öppna den i Excel och spara den som Excel-arbetsbok (.xlsx).",
)
MISSING = Text(
    "There is no such file. Check the name and the folder.",
    "Filen finns inte. Kontrollera namnet och mappen.",
)
FOLDER = Text(
    "This is a folder or a device, not a file. Give the name of a file.",
    "Det här är en mapp eller en enhet, inte en fil. Ange namnet på en fil.",
)
ENCRYPTED = Text(
    "The file is encrypted with a password. Remove the password in Excel "
    "(File > Info > Protect Workbook) and save it again.",
    "Filen är krypterad med lösenord. Ta bort lösenordet i Excel "
    "(Arkiv > Info > Skydda arbetsbok) och spara den igen.",
)
TRUNCATED = Text(
    "The file is empty or truncated, perhaps by a download or copy that did not finish. "
    "Fetch it again, or go back to an earlier copy.",
    "Filen är tom eller avkortad, kanske efter en avbruten hämtning eller kopiering. Hämta den "
    "igen eller gå tillbaka till en tidigare kopia.",
)
NO_WORKBOOK = (
    Text("This is not an .xlsx workbook. ", "Det här är ingen .xlsx-arbetsbok. ") + _SAVE_AS
)
OTHER_FORMAT = (
    Text(
        "The file is in the {format} format, which is not read. ",
        "Filen har formatet {format}, som inte kan läsas. ",
    )
    + _SAVE_AS
)
DAMAGED = Text(
    "The file is damaged ({detail}). Let Excel mend it (File > Open > Open and Repair) and save "
    "it, or go back to an earlier copy.",
    "Filen är skadad ({detail}). Reparera den i Excel (Arkiv > Öppna > Öppna och reparera) och "
    "spara den, eller gå tillbaka till en tidigare kopia.",
)
DOCTYPE = Text(
    "The part {part} declares a DTD or XML entities, which no spreadsheet program writes and "
    "which are unsafe to read. Ask for a copy saved from Excel.",
    "Delen {part} deklarerar en DTD eller XML-entiteter, som inget kalkylprogram skriver och som "
    "är osäkra att läsa. Be om en kopia som är sparad från Excel.",
)
TOO_LARGE = Text(
    "{what} is beyond the limit of {limit:,} {unit}. "
    "Copy the site's tables, without the empty rows and columns around them, to a new workbook.",
    "{what} överskrider gränsen på {limit:,} {unit}. "
    "Kopiera anläggningens tabeller, utan tomma rader och kolumner runt dem, till en ny arbetsbok.",
)
NAME_TAKEN = Text(
    "The workbook already has a sheet called {name}. Rename it or use another workbook.",
    "Arbetsboken har redan ett blad som heter {name}. "
    "Byt namn på det eller använd en annan arbetsbok.",
)
OPEN = Text(
    "The file is open in {program}. Close it and try again. "
    "If nobody has it open, delete the lock file {lock} beside it.",
    "Filen är öppen i {program}. Stäng den och försök igen. Ta bort låsfilen {lock} i samma mapp "
    "om ingen har filen öppen.",
)
DENIED = Text(
    "Access is denied. Close the file if it is open in Excel or another program, "
    "and check your rights to the file and its folder.",
    "Åtkomst nekas. Stäng filen om den är öppen i Excel eller ett annat program, "
    "och kontrollera din behörighet till filen och mappen.",
)
READ_ONLY = Text(
    "The file or its folder is read-only. Make it writable, or write to another place.",
    "Filen eller dess mapp är skrivskyddad. Ta bort skrivskyddet eller skriv till en annan plats.",
)
NO_FOLDER = Text(
    "The folder {folder} does not exist. Create it, or write to another place.",
    "Mappen {folder} finns inte. Skapa den eller skriv till en annan plats.",
)
EXISTS = Text(
    "The file already exists and is not overwritten. Choose another name.",
    "Filen finns redan och skrivs inte över. Välj ett annat namn.",
)
CHANGED = Text(
    "The file changed on disk during the run and was not overwritten. Run again.",
    "Filen ändrades på disken under körningen och skrevs inte över. Kör igen.",
)
WRONG_SUFFIX = Text(
    "Excel would not open this workbook under that extension. Let the name end in {suffix}.",
    "Excel kan inte öppna arbetsboken med den filändelsen. Låt namnet sluta på {suffix}.",
)
_DISK_FULL = Text(
    "The disk is full, and the file was not written. Free some space, or write to another disk.",
    "Disken är full och filen skrevs inte. Frigör utrymme eller skriv till en annan disk.",
)
_SYSTEM = Text(
    "The system reports: {reason}. Check the name, and that the disk can be reached.",
    "Systemet meddelar: {reason}. Kontrollera namnet och att disken går att nå.",
)
_BY_ERRNO = {
    errno.ENOENT: MISSING,
    errno.ENOTDIR: MISSING,
    errno.EACCES: DENIED,
    errno.EPERM: DENIED,
    errno.EROFS: READ_ONLY,
    errno.EEXIST: EXISTS,
    errno.ENOSPC: _DISK_FULL,
    errno.EDQUOT: _DISK_FULL,
    errno.EFBIG: _DISK_FULL,
}


def fault(path: Path, message: Text, **values: object) -> FileError:
    return FileError(Text(f"{path}: ", f"{path}: ") + message.format(**values))


def damaged(path: Path, part: str) -> FileError:
    return fault(path, DAMAGED, detail=Text("in the part {p}", "i delen {p}").format(p=part))


def too_large(path: Path, what: Text, limit: int, unit: Text | str) -> FileError:
    return fault(path, TOO_LARGE, what=what, limit=limit, unit=unit)


def system_fault(path: Path, error: OSError) -> FileError:
    return fault(path, _BY_ERRNO.get(error.errno or 0, _SYSTEM), reason=error.strerror or error)
