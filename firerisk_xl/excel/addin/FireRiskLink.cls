' The way from Excel to Python.
'
' It is a class because a formula can call any function of a plain module, private or not.
' Nothing here comes from a workbook or from a file beside one: the interpreter is built in,
' Python starts isolated (-I), and names reach it only as hexadecimal digits.
Option Explicit

#If Mac Then
#Else
    Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal path As LongPtr) As LongPtr
    #If Win64 Then
        Private Const BRIDGE As String = "xlwings64-@XLWINGS@.dll"
        Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-@XLWINGS@.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
    #Else
        Private Const BRIDGE As String = "xlwings32-@XLWINGS@.dll"
        Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-@XLWINGS@.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
    #End If
#End If

Public Sub Press(ByVal action As String, ByVal choice As String, ByVal needsSite As Boolean)
    Dim request As String
    If ButtonAtWork Then
        MsgBox @BUSY@, vbInformation, @TITLE@
        Exit Sub
    End If
    If ActiveWorkbook Is Nothing Then
        If needsSite Then
            MsgBox @NO_WORKBOOK@, vbInformation, @TITLE@
            Exit Sub
        End If
        ' xlwings finds Excel through a workbook's window.
        Workbooks.Add
    End If
    request = action & " " & @LANGUAGE@ & " " & Encoded(ActiveWorkbook.Name) & " " & Encoded(choice)
    On Error GoTo failed
    #If Mac Then
        request = AppleScriptTask(@SCRIPT@, "press", request & " 0")
    #Else
        ButtonAtWork = True
        RunAndWait request & " " & Application.Hwnd
        ButtonAtWork = False
    #End If
    Exit Sub
failed:
    ButtonAtWork = False
    MsgBox Explained(Err.Number, Err.Description), vbCritical, @TITLE@
End Sub

Public Function Compute(ByVal functionName As String, ByVal given As Variant, ByVal readsSite As Boolean) As Variant
    Dim server As Object, caller As Variant, sheetCells As Variant, result As Variant
    Dim values() As Variant, i As Long, reader As New FireRiskCells, cause As String
    On Error GoTo failed
    If TypeName(Application.Caller) = "Range" Then Set caller = Application.Caller
    Forget Place(caller)
    If functionName = "FR_WHY" Then cause = VbaFault(given(LBound(given)))
    Compute = cause
    If cause <> "" Then Exit Function
    #If Mac Then
        Err.Raise OUR_ERROR, , @WINDOWS_ONLY@
    #Else
        Set server = Started()
    #End If
    ReDim values(LBound(given) To UBound(given))
    For i = LBound(given) To UBound(given)
        values(i) = reader.Contents(given(i))
    Next i
    If readsSite Then sheetCells = InputSheets(server, caller.Worksheet)
    result = Ask(server, "compute", Array(functionName, @LANGUAGE@, Place(caller), values, sheetCells))
    ' Every number comes back as a Double, so a Long is the number of an error.
    If VarType(result) = vbLong Then result = CVErr(result)
    Compute = result
    Exit Function
failed:
    cause = Explained(Err.Number, Err.Description)
    VbaFaults.Add cause, "at " & Place(caller)
    If functionName = "FR_WHY" Then Compute = cause Else Compute = CVErr(xlErrNA)
End Function

Public Function Place(ByVal target As Variant) As String
    If TypeName(target) = "Range" Then Place = target.Cells(1, 1).Address(True, True, xlA1, True)
End Function

' An error in the words that we raised it with, or else in VBA's own.
Private Function Explained(ByVal number As Long, ByVal description As String) As String
    Explained = description
    If number <> OUR_ERROR Then Explained = @VBA_ERROR@ & " " & number & ": " & description
End Function

Private Function VbaFault(ByVal address As String) As String
    On Error Resume Next
    VbaFault = VbaFaults("at " & address)
End Function

Private Sub Forget(ByVal address As String)
    On Error Resume Next
    VbaFaults.Remove "at " & address
End Sub

' Python is asked once which of the sheets are inputs. No sheet's name can hold a colon.
Private Function InputSheets(ByVal server As Object, ByVal own As Worksheet) As Variant
    Dim found() As Variant, i As Long, sheet As Worksheet, tabs As String, wanted As Variant
    Dim reader As New FireRiskCells
    For Each sheet In own.Parent.Worksheets
        tabs = tabs & ":" & sheet.Name
    Next sheet
    tabs = Ask(server, "input_sheets", Array(Mid$(tabs, 2)))
    If tabs = "" Then Exit Function
    wanted = Split(tabs, ":")
    ReDim found(0 To UBound(wanted))
    For i = 0 To UBound(wanted)
        If wanted(i) = own.Name Then
            found(i) = reader.OwnSheet(own)
        Else
            found(i) = reader.SheetContents(own.Parent.Worksheets(wanted(i)))
        End If
    Next i
    InputSheets = found
End Function

Private Function Ask(ByVal server As Object, ByVal procedure As String, ByVal given As Variant) As Variant
    Ask = server.Var(server.Call(server.Module("firerisk_xl.excel.server"), procedure, server.TupleFromArray(given)))
End Function

#If Mac Then
#Else
' Python puts Excel's settings back itself, unless it is killed.
Private Sub RunAndWait(ByVal request As String)
    Dim before As Variant, status As Long, python As String, reason As String
    python = OnThisPC(@PYTHON@)
    RequireInstalled python
    before = Array(Application.Calculation, Application.EnableEvents, Application.DisplayAlerts, Application.ScreenUpdating, Application.CopyObjectsWithCells)
    ' Esc is for Python. Here it would break into the macro and skip what follows.
    Application.EnableCancelKey = xlDisabled
    On Error Resume Next
    status = CreateObject("WScript.Shell").Run(Quoted(python) & " -I -m firerisk_xl.excel " & request, 0, True)
    If Err.Number <> 0 Then reason = @BLOCKED@ & " " & Explained(Err.Number, Err.Description)
    If status <> 0 Then
        reason = @ENDED@ & vbLf & vbLf & OnThisPC(@SEE_LOG@)
        Application.Calculation = before(0)
        Application.EnableEvents = before(1)
        Application.DisplayAlerts = before(2)
        Application.ScreenUpdating = before(3)
        Application.CopyObjectsWithCells = before(4)
        Application.StatusBar = False
    End If
    On Error GoTo 0
    If reason <> "" Then Err.Raise OUR_ERROR, , reason
End Sub

' xlwings' DLL starts its COM server once, and ends it with Excel. It takes the command in the
' ANSI code page, which cannot spell every user's folder, so the command names no folder and is
' given from Python's own.
Private Function Started() As Object
    Dim server As Variant, library As String, wsh As Object, before As String, status As Long
    library = OnThisPC(@DLL_FOLDER@) & "\" & BRIDGE
    If LoadLibraryW(StrPtr(library)) = 0 Then
        RequireInstalled library
        Err.Raise OUR_ERROR, , @BLOCKED@ & " " & library
    End If
    Set wsh = CreateObject("WScript.Shell")
    before = wsh.CurrentDirectory
    wsh.CurrentDirectory = OnThisPC(@PYTHON_FOLDER@)
    On Error Resume Next
    status = XLPyDLLActivateAuto(server, @SERVER_COMMAND@, 1)
    If Err.Number <> 0 Then
        status = 1
        server = Explained(Err.Number, Err.Description)
    End If
    wsh.CurrentDirectory = before
    On Error GoTo 0
    If status <> 0 Then Err.Raise OUR_ERROR, , @NOT_STARTED@ & " " & OnThisPC(@SEE_LOG@) & " (" & CStr(server) & ")"
    Set Started = server
End Function

' Environ and Dir would go through the ANSI code page too.
Private Function OnThisPC(ByVal path As String) As String
    OnThisPC = CreateObject("WScript.Shell").ExpandEnvironmentStrings(path)
End Function

Private Sub RequireInstalled(ByVal path As String)
    If Not CreateObject("Scripting.FileSystemObject").FileExists(path) Then Err.Raise OUR_ERROR, , @NOT_HERE@ & " " & path
End Sub
#End If

Private Function Quoted(ByVal words As String) As String
    Quoted = """" & words & """"
End Function

Private Function Encoded(ByVal words As String) As String
    Dim i As Long, digits As String
    For i = 1 To Len(words)
        digits = digits & Right$("000" & Hex$(AscW(Mid$(words, i, 1)) And &HFFFF&), 4)
    Next i
    Encoded = "x" & digits
End Function
