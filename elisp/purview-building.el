;;; purview-building.el --- The build  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The steps that build the program from its source into a new environment,
;; with uv or pip, and try it out before switching to it.  They are generators,
;; to be run as a job; see purview-jobs.el.

;;; Code:

(require 'generator)
(require 'seq)
(require 'subr-x)
(require 'purview-connection)
(require 'purview-environments)
(require 'purview-jobs)

(defun purview--source-files (source)
  "Return the files in SOURCE that the program is made of."
  (cons (expand-file-name "pyproject.toml" source)
        (seq-mapcat (lambda (part)
                      (directory-files-recursively
                       (expand-file-name part source) "" nil
                       (lambda (folder)
                         (not (string-suffix-p "/__pycache__" folder)))))
                    '("daemon" "lexicon"))))

(defun purview--fingerprint (source)
  "Return a hash of the names, sizes and times of the files in SOURCE."
  (md5 (mapconcat (lambda (file)
                    (let ((attributes (file-attributes file)))
                      (format "%s %s %s" file (file-attribute-size attributes)
                              (float-time (file-attribute-modification-time
                                           attributes)))))
                  (purview--source-files source) "\n")
       nil nil 'utf-8-emacs))

(defconst purview--python-names
  '("python3" "python3.14" "python3.13" "python3.12" "python3.11" "python")
  "The names that a Python may have, best first.")

(defconst purview--python-probe
  "import sys
if sys.version_info < (3, 11): sys.exit('too old: %d.%d' % sys.version_info[:2])
try: import ensurepip, venv
except ImportError: sys.exit('no ensurepip')"
  "A script that fails in a Python that cannot build the program.")

(defconst purview--no-python "there is no Python 3.11 or later"
  "The message for a missing Python.")

(defconst purview--failure-causes
  `(("the disk is full" "No space left on device" "Disk quota exceeded")
    (,(concat purview--no-python ", and uv could not fetch one")
     "No interpreter found" "python-build-standalone")
    ("the package index cannot be reached; check the network"
     "connection broken by" "NewConnectionError" "ReadTimeoutError"
     "error sending request" "Failed to fetch" "Network connectivity")
    ("a package that it needs has no build for this Python and system"
     "No matching distribution" "has no wheels" "have no wheels"
     "doesn't have a source distribution or wheel"))
  "Known causes of failure, as (MESSAGE . PHRASES).
The phrases are what pip and uv print in that case.")

(defun purview--failure-cause (outcome)
  "Return in one line why the step with OUTCOME failed."
  (let ((output (purview--outcome-output outcome)))
    (or (car (seq-find (lambda (cause)
                         (string-match-p (regexp-opt (cdr cause)) output))
                       purview--failure-causes))
        ;; venv does not say why it could not install pip.
        (and (purview--disk-full-p) (caar purview--failure-causes))
        (format "%s (see the buffer %s)" (purview--last-line outcome)
                purview--job-log))))

(iter-defun purview--run-or-fail (step)
  "Run STEP, and return the last line of its output or signal why it failed."
  (let ((outcome (iter-yield step)))
    (unless (purview--outcome-ok outcome)
      (error "%s" (purview--failure-cause outcome)))
    (purview--last-line outcome)))

(defun purview--python-advice (rejected)
  "Return advice for the user, given the REJECTED Pythons.
Each is (PYTHON . MESSAGE), with the message from `purview--python-probe'."
  (let ((lacking (rassoc "no ensurepip" rejected))
        (old (seq-find (lambda (each)
                         (string-prefix-p "too old: " (cdr each)))
                       rejected)))
    (cond (lacking (format "%s lacks ensurepip; install python3-venv, or uv"
                           (car lacking)))
          (old (format "%s (%s is %s); install one, or uv" purview--no-python
                       (car old) (cdr old)))
          (t (format "%s; install one, or uv" purview--no-python)))))

(iter-defun purview--find-python ()
  "Return a Python that can make an environment, or signal what to do."
  (let ((pythons (delq nil (mapcar #'purview--find-program
                                   purview--python-names)))
        found rejected)
    (while (and pythons (not found))
      (let* ((python (pop pythons))
             (outcome (iter-yield (purview--step
                                   "program"
                                   (list python "-c" purview--python-probe)))))
        (if (purview--outcome-ok outcome)
            (setq found python)
          (push (cons python (purview--last-line outcome)) rejected))))
    (or found (error "%s" (purview--python-advice (nreverse rejected))))))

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

(defun purview--cleanup-command ()
  "Return a command to remove the leftover environments."
  `("rm" "-rf" "--" ,@(purview--leftover-environments)))

(defconst purview--trial-keys "I recieve it. "
  "A sentence with a slip, which a working program mends as it is typed.")

(defconst purview--trial-result "I receive it. "
  "What `purview--trial-keys' must become.")

(defconst purview--trial-log "trial.keylog"
  "The name of the log of `purview--trial-keys', in an environment.")

(defun purview--write-trial-log (folder)
  "Write `purview--trial-log' in the environment FOLDER."
  (with-temp-file (expand-file-name purview--trial-log folder)
    (insert "{\"log\": \"trial\"}\n")
    (dotimes (at (length purview--trial-keys))
      (insert (format "{\"t\": %d, \"at\": %d, \"ins\": \"%c\"}\n"
                      (* 150 at) at (aref purview--trial-keys at))))))

(iter-defun purview--trial-failure (folder)
  "Have the program in the environment FOLDER mend a sentence.
Return nil if it does, or else why not.  A replay starts a daemon of its
own, which reads none of the user's settings, words or habits."
  (let* ((command (list (expand-file-name "bin/purview" folder)
                        "replay" "--json" "--no-neural"
                        (expand-file-name purview--trial-log folder)))
         (outcome (iter-yield (purview--step "program" command))))
    (cond ((not (purview--outcome-ok outcome))
           (purview--failure-cause outcome))
          ((not (string-search purview--trial-result
                               (purview--outcome-output outcome)))
           "it did not mend a slip"))))

(iter-defun purview--build (source neural languages)
  "Build SOURCE into a new environment, and switch to it.
With NEURAL, add the packages that run the model.  With LANGUAGES, add
those for other languages."
  (iter-yield (purview--step "program" (purview--cleanup-command)))
  (purview--require-disk-space
   `(program ,@(and neural '(packages)) ,@(and languages '(languages))))
  (let* ((uv (purview--find-program "uv"))
         (python (unless uv (iter-yield-from (purview--find-python))))
         (fingerprint (purview--fingerprint source))
         (folder (purview--new-environment-folder))
         (program (expand-file-name "bin/purview" folder))
         (extras (delq nil (list (and languages "languages")
                                 (and neural "neural"))))
         (requirement (if extras
                          (format ".[%s]" (string-join extras ","))
                        ".")))
    (dolist (command (if uv
                         (purview--uv-commands uv folder requirement)
                       (purview--pip-commands python folder requirement)))
      (iter-yield-from
       (purview--run-or-fail (purview--step "program" command source))))
    (purview--write-trial-log folder)
    (when-let* ((failure (iter-yield-from (purview--trial-failure folder))))
      (error "%s" (concat "the new program does not work: " failure)))
    (let* ((step (purview--step "program" (list program "--version") source))
           (line (iter-yield-from (purview--run-or-fail step))))
      (purview--switch-environment
       folder (list :version (car (last (split-string line)))
                    :fingerprint fingerprint :neural neural
                    :languages languages)))))

(iter-defun purview--already-built-p (source neural languages)
  "Return non-nil if the current environment is built from SOURCE, and works.
SOURCE must not have changed since.  With NEURAL and LANGUAGES, the
environment must also have their packages."
  (let ((info (purview--environment-info)))
    (and (purview--up-to-date-private-program)
         (equal (plist-get info :fingerprint) (purview--fingerprint source))
         (or (plist-get info :neural) (not neural))
         (or (plist-get info :languages) (not languages))
         (not (iter-yield-from
               (purview--trial-failure (purview--environments "current")))))))

(provide 'purview-building)
;;; purview-building.el ends here
