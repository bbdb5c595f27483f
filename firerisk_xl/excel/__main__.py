"""What a ribbon button starts: `python -I -m firerisk_xl.excel ACTION LANGUAGE BOOK CHOICE WINDOW`.

It exits with 0 whenever the user has been told the outcome. After any other exit the add-in puts
Excel's settings back and shows a message of its own.
"""

import sys

from firerisk_xl.excel.log import log_failure
from firerisk_xl.process import tune

if __name__ == "__main__":
    tune()
    try:
        from firerisk_xl.excel.request import answer

        answer(sys.argv[1:])
    except Exception as error:
        log_failure("starting a button", error)
        sys.exit(1)
