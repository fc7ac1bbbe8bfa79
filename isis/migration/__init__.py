"""An old database to UTF-8, MARC 21, a workbook and a report, in one step."""
