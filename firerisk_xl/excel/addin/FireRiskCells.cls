' Reads cells for the worksheet functions, in as few calls to Excel as can be.
Option Explicit

Private Const MOST_CELLS As Long = @MOST_CELLS@
' A range with more cells than this is first cut down to the part that has values.
Private Const FEW_CELLS As Long = 10000
Private Const MERGED As Long = 1
Private Const STRUCK As Long = 2

' Value tells a date from a number, and Value2 does not round currency.
Public Function Contents(ByVal argument As Variant) As Variant
    Dim height As Long
    If TypeName(argument) <> "Range" Then
        Contents = Array(argument, argument)
    ElseIf argument.Areas.Count > 1 Then
        Contents = Array(CVErr(xlErrRef), CVErr(xlErrRef))
    Else
        ' Whole columns end with the sheet's last row, so that two of them stay equally long.
        If argument.Rows.Count > FEW_CELLS Then
            height = LastCell(argument.Worksheet).Row - argument.Row + 1
            If height < 1 Then height = 1
            If height < argument.Rows.Count Then Set argument = argument.Resize(height)
        End If
        Contents = Array(argument.Value, argument.Value2)
    End If
End Function

' The arguments of grid_of in values.py.
Public Function SheetContents(ByVal sheet As Worksheet) As Variant
    Dim block As Range, values As Variant, formulas As Variant
    Set block = Bounded(sheet.Range(sheet.Cells(1, 1), LastCell(sheet)))
    values = block.Value2
    If InAny(block.HasFormula) Then formulas = block.Formula
    SheetContents = Array(sheet.Name, block.Value, values, formulas, Search(block, MERGED), Search(block, STRUCK) & RaisedDigits(block, values), Tables(sheet))
End Function

' Only the formulas, as reading the values of the caller's sheet would be a circular reference.
Public Function OwnSheet(ByVal sheet As Worksheet) As Variant
    OwnSheet = Array(sheet.Name, Bounded(sheet.Range(sheet.Cells(1, 1), LastCell(sheet))).Formula)
End Function

Private Function LastCell(ByVal sheet As Worksheet) As Range
    With sheet.UsedRange
        Set LastCell = .Cells(.Rows.Count, .Columns.Count)
    End With
End Function

' Formatting alone can stretch a used range to the last row of the sheet.
Private Function Bounded(ByVal block As Range) As Range
    If block.Rows.Count * CDbl(block.Columns.Count) > FEW_CELLS Then Set block = block.Resize(Filled(block, True))
    If block.Rows.Count * CDbl(block.Columns.Count) > FEW_CELLS Then Set block = block.Resize(, Filled(block, False))
    If block.Rows.Count * CDbl(block.Columns.Count) > MOST_CELLS Then Err.Raise OUR_ERROR, , block.Worksheet.Name & "!" & block.Address(False, False) & ": " & @TOO_LARGE@
    Set Bounded = block
End Function

' How many rows, or columns, reach the last value. By bisection, as Find passes over filtered rows.
Private Function Filled(ByVal block As Range, ByVal inRows As Boolean) As Long
    Dim low As Long, high As Long, middle As Long, rest As Range
    low = 1
    If inRows Then high = block.Rows.Count Else high = block.Columns.Count
    Do While low < high
        middle = (low + high) \ 2
        If inRows Then
            Set rest = block.Resize(high - middle).Offset(middle, 0)
        Else
            Set rest = block.Resize(, high - middle).Offset(0, middle)
        End If
        If Application.WorksheetFunction.CountA(rest) > 0 Then low = middle + 1 Else high = middle
    Loop
    Filled = low
End Function

' Excel answers Null for a range where only some cells, or some letters, have a property.
Private Function InAny(ByVal answer As Variant) As Boolean
    If IsNull(answer) Then InAny = True Else InAny = answer
End Function

' An entry for each merged area, or each cell with struck or raised text. A range that has some is
' asked again in halves.
Private Function Search(ByVal block As Range, ByVal sought As Long) As String
    Dim height As Long, width As Long
    If sought = MERGED Then
        If Not InAny(block.MergeCells) Then Exit Function
    Else
        If Not (InAny(block.Font.Strikethrough) Or InAny(block.Font.Superscript)) Then Exit Function
    End If
    height = block.Rows.Count
    width = block.Columns.Count
    If height > 1 Then
        Search = Search(block.Resize(height \ 2), sought) & Search(block.Resize(height - height \ 2).Offset(height \ 2, 0), sought)
    ElseIf width > 1 Then
        Search = Search(block.Resize(, width \ 2), sought) & Search(block.Resize(, width - width \ 2).Offset(0, width \ 2), sought)
    ElseIf sought = STRUCK Then
        Search = FontEntry(block)
    ElseIf block.MergeArea.Row = block.Row And block.MergeArea.Column = block.Column Then
        Search = Extent(block.MergeArea)
    End If
End Function

' Text that could pass for a number is asked about by itself, as a range may not tell of its letters.
Private Function RaisedDigits(ByVal block As Range, ByRef values As Variant) As String
    Dim r As Long, c As Long, found As String
    If Not IsArray(values) Then Exit Function
    For r = 1 To UBound(values, 1)
        For c = 1 To UBound(values, 2)
            If VarType(values(r, c)) = vbString Then
                If values(r, c) Like "*#*" And Not values(r, c) Like "[A-Za-z]*" Then found = found & FontEntry(block.Cells(r, c))
            End If
        Next c
    Next r
    RaisedDigits = found
End Function

' A letter for each character: s if struck, r if raised, else n. A lone s is the whole cell.
Private Function FontEntry(ByVal cell As Range) As String
    Dim letters As String
    If IsEmpty(cell.Value2) Then Exit Function
    If IsNull(cell.Font.Strikethrough) Or IsNull(cell.Font.Superscript) Then
        letters = "?"
        If Len(cell.Value2) <= 255 Then letters = LettersOf(cell)
    ElseIf cell.Font.Strikethrough Then
        letters = "s"
    Else
        Exit Function
    End If
    FontEntry = " " & cell.Row & "," & cell.Column & "," & letters
End Function

Private Function LettersOf(ByVal cell As Range) As String
    Dim i As Long, found As String
    LettersOf = "?"
    On Error GoTo unknown
    For i = 1 To Len(cell.Value2)
        With cell.Characters(i, 1).Font
            found = found & IIf(.Strikethrough, "s", IIf(.Superscript, "r", "n"))
        End With
    Next i
    LettersOf = found
unknown:
End Function

Private Function Tables(ByVal sheet As Worksheet) As String
    Dim table As ListObject, found As String
    For Each table In sheet.ListObjects
        found = found & Extent(table.Range) & IIf(table.ShowTotals, ",1", ",0")
    Next table
    Tables = found
End Function

Private Function Extent(ByVal block As Range) As String
    Extent = " " & block.Row & "," & block.Column & "," & block.Rows.Count & "," & block.Columns.Count
End Function
