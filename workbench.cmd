@echo off
rem A double click sets cadroll up, the first time, and opens the workbench.
setlocal
title cadroll

rem Each is tried, since the "python" that Windows ships only points to the Store.
set "PYTHON=py -3"
%PYTHON% -c "import venv" >nul 2>nul
if %ERRORLEVEL%==0 goto start
set "PYTHON=python"
%PYTHON% -c "import venv" >nul 2>nul
if %ERRORLEVEL%==0 goto start
set PYTHON="%~dp0.venv\Scripts\python.exe"
%PYTHON% -c "import venv" >nul 2>nul
if %ERRORLEVEL%==0 goto start

chcp 65001 >nul
echo cadroll needs Python. Install Python 3.14, 64-bit, and run this again:
echo Для cadroll нужен Python. Установите 64-разрядный Python 3.14 и повторите запуск:
echo https://www.python.org/downloads/windows/
pause
exit /b 2

:start
%PYTHON% "%~dp0start.py" serve %*
set "STATUS=%ERRORLEVEL%"
rem Or the window would close on the message.
if not "%STATUS%"=="0" pause
exit /b %STATUS%
