@echo off
rem Double-click to install or upgrade firerisk_xl and its Excel add-in.
setlocal
set "RECENT=import sys; sys.exit(sys.version_info < (3, 11))"
rem The offline bundle brings its own Python.
set PYTHON="%~dp0python\python.exe"
if exist %PYTHON% goto found
set PYTHON=py -3
%PYTHON% -I -c "%RECENT%" >nul 2>&1
if %ERRORLEVEL% equ 0 goto found
set PYTHON=python
%PYTHON% -I -c "%RECENT%" >nul 2>&1
if %ERRORLEVEL% equ 0 goto found
echo Python 3.11 or later is needed. Install it from python.org, then try again.
echo Installera Python 3.11 eller senare via python.org och starta sedan om installationen.
pause
exit /b 1

:found
%PYTHON% -I -B "%~dp0installer.py" %*
set STATUS=%ERRORLEVEL%
pause
exit /b %STATUS%
