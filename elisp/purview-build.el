;;; purview-build.el --- Building an environment  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The steps that build the program into a private environment, with uv
;; or else with venv and pip.  A step that fails signals an error, whose
;; message gives the cause in one line.

;;; Code:

(require 'generator)
(require 'seq)
(require 'purview-environment)
(require 'purview-job)
(require 'purview-program)
(require 'purview-sizes)
(require 'purview-source)

(defconst purview--python-names
  '("python3" "python3.14" "python3.13" "python3.12" "python3.11" "python")
  "The names that a Python may have, best first.")

(defconst purview--python-probe
  "import sys
if sys.version_info < (3, 11): sys.exit('too old: %d.%d' % sys.version_info[:2])
try: import ensurepip, venv
except ImportError: sys.exit('no ensurepip')"
  "A script, for any Python, that fails if that Python will not do.")

(defconst purview--no-python "there is no Python 3.11 or later"
  "The cause of a failure for lack of a Python.")

(defconst purview--causes
  `(("the disk is full" "No space left on device" "Disk quota exceeded")
    (,(concat purview--no-python ", and uv could not fetch one")
     "No interpreter found" "python-build-standalone")
    ("the package index cannot be reached; check the network"
     "connection broken by" "NewConnectionError" "ReadTimeoutError"
     "error sending request" "Failed to fetch" "Network connectivity")
    ("a package that it needs has no build for this Python and system"
     "No matching distribution" "has no wheels" "have no wheels"
     "doesn't have a source distribution or wheel"))
  "Causes of failure, each with the phrases of pip and uv that show it.")

(defun purview--cause (outcome)
  "Return in one line why the step with OUTCOME failed."
  (let ((output (purview--outcome-output outcome)))
    (or (car (seq-find (lambda (cause)
                         (string-match-p (regexp-opt (cdr cause)) output))
                       purview--causes))
        ;; venv hides the reason that it could not put pip in.
        (and (purview--disk-full-p) (caar purview--causes))
        (format "%s (see the buffer %s)" (purview--last-line outcome)
                purview--job-log))))

(iter-defun purview--must (step)
  "Run STEP, and return the last line of its output or signal why it failed."
  (let ((outcome (iter-yield step)))
    (unless (purview--outcome-ok outcome)
      (error "%s" (purview--cause outcome)))
    (purview--last-line outcome)))

(defun purview--python-trouble (refusals)
  "Return what to do about REFUSALS, a list of (PYTHON . WHAT-THE-PROBE-SAID)."
  (let ((lacking (rassoc "no ensurepip" refusals))
        (old (seq-find (lambda (refusal)
                         (string-prefix-p "too old: " (cdr refusal)))
                       refusals)))
    (cond (lacking (format "%s lacks ensurepip; install python3-venv, or uv"
                           (car lacking)))
          (old (format "%s (%s is %s); install one, or uv" purview--no-python
                       (car old) (cdr old)))
          (t (format "%s; install one, or uv" purview--no-python)))))

(iter-defun purview--find-python ()
  "Return a Python that can make an environment, or signal what to do."
  (let ((pythons (delq nil (mapcar #'purview--find-program
                                   purview--python-names)))
        found refusals)
    (while (and pythons (not found))
      (let* ((python (pop pythons))
             (outcome (iter-yield (purview--step
                                   "program"
                                   (list python "-c" purview--python-probe)))))
        (if (purview--outcome-ok outcome)
            (setq found python)
          (push (cons python (purview--last-line outcome)) refusals))))
    (or found (error "%s" (purview--python-trouble (nreverse refusals))))))

(defun purview--uv-commands (uv folder requirement)
  "Return the commands for UV to install REQUIREMENT into FOLDER."
  `((,uv "venv" "--no-project" "--python" ">=3.11" ,folder)
    ;; Its cache would hold an earlier build of the same source folder.
    (,uv "pip" "install" "--python" ,(expand-file-name "bin/python" folder)
         "--compile-bytecode" "--reinstall-package" "purview-checker"
         ,requirement)))

(defun purview--pip-commands (python folder requirement)
  "Return the commands for PYTHON to install REQUIREMENT into FOLDER."
  `((,python "-m" "venv" ,folder)
    (,(expand-file-name "bin/python" folder) "-m" "pip" "install"
     "--prefer-binary" ,requirement)))

(defun purview--sweep-command ()
  "Return a command to remove the leftover environments."
  `("rm" "-rf" "--" ,@(purview--leftover-environments)))

(iter-defun purview--build (source neural)
  "Build SOURCE into a new environment, and adopt it.
With NEURAL, add the packages that run the model."
  (iter-yield (purview--step "program" (purview--sweep-command)))
  (purview--require-room (if neural '(program packages) '(program)))
  (let* ((uv (purview--find-program "uv"))
         (python (unless uv (iter-yield-from (purview--find-python))))
         (fingerprint (purview--fingerprint source))
         (folder (purview--new-environment-folder))
         (requirement (if neural ".[neural]" "."))
         said)
    (dolist (command `(,@(if uv
                             (purview--uv-commands uv folder requirement)
                           (purview--pip-commands python folder requirement))
                       (,(expand-file-name "bin/purview" folder) "--version")))
      (setq said (iter-yield-from
                  (purview--must (purview--step "program" command source)))))
    (purview--adopt-environment
     folder (list :version (car (last (split-string said)))
                  :fingerprint fingerprint :neural neural))))

(iter-defun purview--already-built-p (source neural)
  "Return non-nil if the current environment is of SOURCE as it is, and runs.
With NEURAL, it must have the packages that run the model."
  (let ((record (purview--environment-record))
        (program (purview--up-to-date-private-program)))
    (and program
         (equal (plist-get record :fingerprint) (purview--fingerprint source))
         (or (plist-get record :neural) (not neural))
         (purview--outcome-ok
          (iter-yield (purview--step "program" (list program "--version")))))))

(provide 'purview-build)
;;; purview-build.el ends here
