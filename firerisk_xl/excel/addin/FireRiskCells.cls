' Reads cells for the worksheet functions, in as few calls to Excel as can be.
Option Explicit

Private Const MOST_CELLS As Long = @MOST_CELLS@
' A range with more cells than this is first cut down to the part that has values.
Private Const FEW_CELLS As Long = 10000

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

Public Function SheetContents(ByVal sheet As Worksheet) As Variant
    Dim block As Range
    Set block = Bounded(sheet.Range(sheet.Cells(1, 1), LastCell(sheet)))
    SheetContents = Array(sheet.Name, block.Value, block.Value2, Merges(block))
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

' Row, column and height of each cell that is merged downwards. A range with some merged cells
' answers Null, and is then asked in halves.
Private Function Merges(ByVal block As Range) As String
    Dim merged As Variant, height As Long, width As Long
    merged = block.MergeCells
    If Not IsNull(merged) Then
        If Not merged Then Exit Function
    End If
    height = block.Rows.Count
    width = block.Columns.Count
    If height > 1 Then
        Merges = Merges(block.Resize(height \ 2)) & Merges(block.Resize(height - height \ 2).Offset(height \ 2, 0))
    ElseIf width > 1 Then
        Merges = Merges(block.Resize(, width \ 2)) & Merges(block.Resize(, width - width \ 2).Offset(0, width \ 2))
    Else
        With block.MergeArea
            If .Rows.Count > 1 And .Row = block.Row And .Column = block.Column Then Merges = " " & .Row & "," & .Column & "," & .Rows.Count
        End With
    End If
End Function
