;;; purview-program.el --- Finding programs  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; An Emacs that was started from a desktop lacks much of the shell's
;; PATH, so the places that pipx and uv use are searched too.

;;; Code:

(require 'purview-environment)
(require 'purview-options)

(define-error 'purview-no-program
              "The program is not installed; run M-x purview-install")

(defvar purview--system-folders '("/usr/local/bin" "/opt/homebrew/bin")
  "Where programs are installed for all users, outside the system's own.")

(defun purview--program-folders ()
  "Return the folders in which to look for a program, best first."
  (let ((data (purview--data-home)))
    (append
     exec-path
     (delq nil (mapcar #'purview--folder-from
                       '("UV_TOOL_BIN_DIR" "PIPX_BIN_DIR" "XDG_BIN_HOME"
                         "UV_INSTALL_DIR" "PIPX_GLOBAL_BIN_DIR")))
     (mapcar (lambda (folder) (expand-file-name folder data))
             '("../bin" "~/.local/bin" "~/.cargo/bin"))
     purview--system-folders)))

(defun purview--tool-folders ()
  "Return the folders where pipx and uv keep the program itself.
They serve if only the shell knows where the links to it were put."
  (mapcar (lambda (folder)
            (expand-file-name (file-name-concat folder "purview-checker" "bin")
                              (purview--data-home)))
          (list (or (purview--folder-from "UV_TOOL_DIR") "uv/tools")
                (file-name-concat (or (purview--folder-from "PIPX_HOME") "pipx")
                                  "venvs")
                "~/.local/pipx/venvs")))

(defun purview--find-program (name &optional more-folders)
  "Return the local program NAME, or nil.  MORE-FOLDERS are searched last."
  (with-temp-buffer
    (let ((default-directory "/")
          (exec-path (append (purview--program-folders) more-folders)))
      (executable-find (if (file-name-directory name)
                           (expand-file-name name)
                         name)))))

(defun purview--chosen-program ()
  "Return the program that the user has chosen over the usual one, or nil.
Only the global value of `purview-program' counts, so that no file or
directory can make Emacs run a program of its choosing."
  (let ((program (default-value 'purview-program)))
    (unless (equal program "purview")
      program)))

(defun purview--executable ()
  "Return the local file of the program, or signal what to do without one."
  (let ((chosen (purview--chosen-program)))
    (if chosen
        (or (purview--find-program chosen)
            (error "Cannot find `%s'; install purview-checker, or set `%s'"
                   chosen 'purview-program))
      (with-temp-buffer
        (or (purview--up-to-date-private-program)
            (purview--find-program "purview" (purview--tool-folders))
            (purview--private-program)
            (signal 'purview-no-program nil))))))

(defconst purview--unsupported
  "Purview: the mode needs Unix sockets; on Windows use Eglot with purview lsp"
  "Why the mode cannot work where `purview--unsupported-p' holds.")

(defun purview--unsupported-p ()
  "Return non-nil on a system where the daemon cannot run."
  (eq system-type 'windows-nt))

(provide 'purview-program)
;;; purview-program.el ends here
