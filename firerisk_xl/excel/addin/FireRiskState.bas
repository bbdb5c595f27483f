' What must outlast one call. It is private to the add-in, and has no procedure for a formula to call.
Option Explicit
Option Private Module

' The number of the errors that we raise, whose description is meant for the user.
Public Const OUR_ERROR As Long = 5151

Public ButtonAtWork As Boolean
' By a cell's full address: why its function failed in VBA, where Python cannot know of it.
Public VbaFaults As New Collection
