package userfile

import (
	"archive/zip"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	workbook = "XLSX"
	zipMagic = "PK\x03\x04"
)

// readWorkbook writes a sheet as CSV, so that one set of rules finds the header and
// the rows of both.
func (b *builder) readWorkbook(raw string) error {
	text, err := b.sheetAsCSV(raw)
	if err != nil {
		return err
	}
	b.file.Format, b.file.Encoding = workbook, utf8Charset.name
	err = b.readDelimited(text)
	if err != nil && b.sheetChoice != "" { // the first sheet is often a cover
		return fmt.Errorf("%w; %s", err, b.sheetChoice)
	}
	return err
}

func (b *builder) sheetAsCSV(raw string) (text string, err error) {
	defer func() {
		if fault := recover(); fault != nil { // excelize trusts the numbers in a workbook
			err = fmt.Errorf("the workbook is damaged: %v", fault)
		}
	}()
	if unpacksTooLarge(raw) {
		return "", fmt.Errorf("unpacking the workbook: %w", errTooLarge)
	}
	// With the two limits alike, nothing is unpacked into temporary files.
	book, err := excelize.OpenReader(strings.NewReader(raw), excelize.Options{UnzipSizeLimit: maxFileBytes, UnzipXMLSizeLimit: maxFileBytes})
	if err != nil || len(book.GetSheetList()) == 0 {
		return "", foreignError("a ZIP archive, an .ods workbook or a damaged .xlsx", "unpack it, or "+saveAsCSV)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	sheets := book.GetSheetList()
	if given := b.options.Sheet; given != "" {
		found := matchPlace(sheets, given)
		if len(found) == 0 {
			return "", fmt.Errorf("--sheet %s names no sheet; the sheets are %s", quote(given), quoteAll(sheets))
		}
		return writeSheet(book, sheets[found[0]])
	}
	for _, sheet := range sheets {
		if visible, _ := book.GetSheetVisible(sheet); !visible {
			continue
		}
		if text, err = writeSheet(book, sheet); err != nil || !isBlank(text) {
			if len(sheets) > 1 {
				b.sheetChoice = fmt.Sprintf("the sheet is %s; choose another with --sheet, from %s", quote(sheet), quoteAll(sheets))
				b.note("%s", b.sheetChoice)
			}
			break
		}
	}
	return text, err
}

// unpacksTooLarge goes by the sizes that the archive declares, to which archive/zip holds it.
func unpacksTooLarge(raw string) bool {
	archive, err := zip.NewReader(strings.NewReader(raw), int64(len(raw)))
	if err != nil {
		return false // opening the workbook will tell
	}
	var size float64 // which cannot overflow
	for _, member := range archive.File {
		size += float64(member.UncompressedSize64)
	}
	return size > maxFileBytes
}

// writeSheet reads each row twice, as it is stored and as it is shown.
func writeSheet(book *excelize.File, sheet string) (string, error) {
	stored, errStored := book.Rows(sheet)
	shown, errShown := book.Rows(sheet)
	if err := errors.Join(errStored, errShown); err != nil {
		return "", fmt.Errorf("sheet %s: %w", quote(sheet), err)
	}
	var text strings.Builder
	w := csv.NewWriter(&text)
	for row := 1; stored.Next() && shown.Next(); row++ {
		values, errStored := stored.Columns(excelize.Options{RawCellValue: true})
		cells, errShown := shown.Columns()
		if err := errors.Join(errStored, errShown); err != nil {
			return "", fmt.Errorf("sheet %s, row %d: %w", quote(sheet), row, err)
		}
		size := text.Len()
		cells = append(cells, make([]string, max(0, len(values)-len(cells)))...)
		for i, value := range values {
			cells[i] = strings.TrimSpace(cellText(value, cells[i]))
			size += len(cells[i])
		}
		if size > maxFileBytes { // many cells can share one long string
			return "", fmt.Errorf("unpacking the workbook: %w", errTooLarge)
		}
		if err := w.Write(cells); err != nil {
			return "", err
		}
	}
	w.Flush()
	return text.String(), errors.Join(stored.Close(), shown.Close())
}

var shownNumber = regexp.MustCompile(`\d+(,\d{3})*(\.\d+)?`)

// cellText is a cell as it is shown, so that 01001 and a date stay what people know.
// Where the format only rounds or adorns a number it is the whole number instead, so
// that a coordinate keeps its decimals and its sign.
func cellText(stored, shown string) string {
	number, ok := parseDecimal(stored)
	if !ok || stored == shown && !strings.Contains(stored, ".") {
		return shown
	}
	plain, isPlain := parseDecimal(shown)
	if isPlain && plain == number && !strings.ContainsAny(shown, "eE") {
		return shown
	}
	adorned := isPlain || isBlank(shown)
	if numbers := shownNumber.FindAllString(shown, 2); len(numbers) == 1 {
		size, _ := parseDecimal(strings.ReplaceAll(numbers[0], ",", ""))
		adorned = adorned || math.Abs(size-math.Abs(number)) <= 0.5 && !strings.HasSuffix(shown, "%")
	}
	if !adorned || stored == shown {
		return shown
	}
	// Excel stores 17 digits, of which the last two are noise.
	number, _ = parseDecimal(strconv.FormatFloat(number, 'e', 14, 64))
	return strconv.FormatFloat(number, 'f', -1, 64)
}
