;;; purview-install.el --- Installing the program  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; `purview-install' builds the `purview' program into a private Python
;; environment, switches to it, and then adds the language model.  So
;; checking begins before the largest download.  What is already installed
;; is kept, so a second run finishes an interrupted one.
;;
;; The commands are near the end of the file, and the sections before them
;; are their parts.  This file is loaded only by those commands, by
;; `purview-doctor', and when the program is missing or too old.

;;; Code:

(require 'cl-lib)
(require 'generator)
(require 'seq)
(require 'subr-x)
(require 'purview-connection)
(require 'purview-options)

;;;; The program's source

;; The program is built from the source that this Lisp came with, and never
;; fetched by name, so that the two always match.

(defconst purview--lisp-folder
  (file-name-directory (or load-file-name buffer-file-name))
  "The folder that this Lisp was loaded from.")

(defun purview--source-p (folder)
  "Return non-nil if the program can be built from FOLDER."
  (and (file-exists-p (expand-file-name "pyproject.toml" folder))
       (file-directory-p (expand-file-name "daemon/purview" folder))))

(defun purview--source ()
  "Return the folder of the source that this Lisp came with, or nil."
  (let ((folder (file-name-directory
                 (file-truename (expand-file-name "purview-install.el"
                                                  purview--lisp-folder)))))
    (seq-find #'purview--source-p
              (mapcar (lambda (place) (expand-file-name place folder))
                      ;; A checkout; a package from the MELPA recipe; and
                      ;; straight or Elpaca, if they copy rather than link.
                      '("../" ".program/" "../../repos/purview/"
                        "../../sources/purview/")))))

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

;;;; Python environments

;; A Python environment cannot be moved.  So each is built in a new folder, and
;; the link "current" is pointed at it once it is complete.  Any other folder is
;; a leftover.  A lock lets only one Emacs at a time change them.

(defun purview--make-environments ()
  "Create the folder of the environments, readable only by the user."
  (with-file-modes #o700
    (make-directory (purview--environments) t)))

(defun purview--new-environment-folder ()
  "Make and return an empty folder for an environment."
  (make-temp-file (purview--environments "python-") t))

(defun purview--switch-environment (folder info)
  "Make FOLDER the current environment, atomically.
INFO is saved in it, for `purview--environment-info'."
  (let ((link (purview--environments "next"))
        (write-region-inhibit-fsync nil)
        (print-length nil))
    (write-region (prin1-to-string info) nil
                  (expand-file-name "record.eld" folder) nil 'silent)
    (make-symbolic-link (file-name-nondirectory folder) link t)
    (rename-file link (purview--environments "current") t)))

(defun purview--leftover-environments ()
  "Return the folders of the environments that are half made or replaced."
  (let ((current (file-symlink-p (purview--environments "current"))))
    (mapcar #'purview--environments
            (remove current (directory-files (purview--environments) nil
                                             "\\`python-")))))

(defmacro purview--with-plain-locks (&rest body)
  "Run BODY with file locks as they are by default, whatever the user has set."
  (declare (indent 0) (debug t))
  `(with-temp-buffer
     (let ((create-lockfiles t)
           (lock-file-name-transforms nil))
       ,@body)))

(defun purview--environments-busy-p ()
  "Return non-nil if a running Emacs, this one or another, has the lock."
  (purview--with-plain-locks
    (ignore-errors (file-locked-p (purview--environments "installing")))))

(defun purview--lock-environments ()
  "Take the lock, and return non-nil, unless another running Emacs has it."
  (purview--make-environments)
  (purview--with-plain-locks
    (catch 'taken
      (cl-letf (((symbol-function 'ask-user-about-lock)
                 (lambda (&rest _) (throw 'taken nil))))
        (lock-file (purview--environments "installing"))
        t))))

(defun purview--unlock-environments ()
  "Give up the lock."
  (purview--with-plain-locks
    (unlock-file (purview--environments "installing"))))

;;;; Disk space

(defconst purview--sizes
  '((program :download 27 :disk 175)
    (packages :download 47 :disk 165)
    (languages :download 62 :disk 75)
    (model :download 271 :disk 200)
    (conversion :download 0 :disk 280))
  "The megabytes of each part, as measured on x86-64 Linux and rounded up.
The packages are those that run the model, and the languages those for
adding one.  The space for converting the model is freed afterwards.")

(defun purview--megabytes (kind parts)
  "Return the megabytes of PARTS, where KIND is :download or :disk."
  (apply #'+ (mapcar (lambda (part)
                       (plist-get (alist-get part purview--sizes) kind))
                     parts)))

(defun purview--free-megabytes ()
  "Return the megabytes that are free for the environments, or nil if unknown."
  (let ((bytes (nth 2 (file-system-info (purview--environments)))))
    (and bytes (floor bytes 1000000))))

(defun purview--disk-full-p ()
  "Return non-nil if the disk of the environments has under a megabyte free."
  (eql (purview--free-megabytes) 0))

(defun purview--require-disk-space (parts)
  "Signal an error unless the disk has enough free space for PARTS."
  (let ((free (purview--free-megabytes))
        (needed (purview--megabytes :disk parts)))
    (when (and free (< free needed))
      (error "%s" (format "the disk is too full: %s has %d MB free, \
and %d are needed"
                          (abbreviate-file-name (purview--data-home))
                          free needed)))))

;;;; Running commands in the background

;; A job is a generator that yields steps.  Each step's command is run in the
;; background, and the generator resumes with the outcome.  So an installation
;; reads from top to bottom, though Emacs never waits.

(cl-defstruct (purview--step (:constructor purview--step
                                           (title command &optional directory))
                             (:copier nil))
  "A COMMAND to run in DIRECTORY, with the TITLE that the mode line shows."
  title command directory)

(cl-defstruct (purview--outcome (:constructor purview--outcome (ok output))
                                (:copier nil))
  "The result of a step: OK is non-nil if it succeeded, and OUTPUT is its text."
  ok output)

(cl-defstruct (purview--job (:constructor purview--make-job (steps on-end))
                            (:copier nil))
  "A running job: the generator of its STEPS, and the function to call ON-END."
  steps on-end process title cancelled (began (float-time)))

(defconst purview--job-log "*Purview install*"
  "The buffer that shows all that the commands print.")

(defconst purview--job-variables
  '("PYTHONPATH" "PYTHONHOME" "PYTHONUNBUFFERED=1" "NO_COLOR=1"
    "PIP_USER=0" "PIP_NO_INPUT=1" "PIP_DISABLE_PIP_VERSION_CHECK=1")
  "Changes to the environment variables of the commands.")

(defvar purview--job nil "The job that is running, if any.")

(defun purview--start-job (generator on-end)
  "Run each step that GENERATOR yields.
Then call ON-END with the generator's value, or with the error that ended
it.  That is a `quit' error if it was interrupted."
  (setq purview--job (purview--make-job generator on-end))
  (add-hook 'kill-emacs-hook #'purview--abandon-job)
  (purview--resume-job nil))

(defun purview--resume-job (outcome)
  "Resume the job with the OUTCOME of its last step, and run its next step."
  (condition-case ending
      (purview--run-step (iter-next (purview--job-steps purview--job) outcome))
    (iter-end-of-sequence (purview--end-job (cdr ending)))
    ((error quit) (purview--end-job ending))))

(defun purview--end-job (result)
  "End the job with RESULT."
  (let ((on-end (purview--job-on-end purview--job)))
    (setq purview--job nil)
    (remove-hook 'kill-emacs-hook #'purview--abandon-job)
    (force-mode-line-update t)
    (funcall on-end result)))

(defun purview--run-step (step)
  "Start the command of STEP."
  (purview--install-log (format "\n$ %s\n" (combine-and-quote-strings
                                            (purview--step-command step))))
  ;; The current buffer's directory and environment are not to be trusted.
  (with-temp-buffer
    (let* ((default-directory (or (purview--step-directory step) "/"))
           (process-environment (append purview--job-variables
                                        process-environment))
           (process (make-process
                     :name "purview-install"
                     :command (purview--step-command step)
                     :connection-type 'pipe :coding 'utf-8-unix
                     :filter #'purview--note-output
                     :sentinel (lambda (process _)
                                 (purview--note-exit process)))))
      (setf (purview--job-process purview--job) process
            (purview--job-title purview--job) (purview--step-title step))
      (run-at-time 0.5 nil #'purview--watch-step process))))

(defun purview--install-log (text)
  "Add TEXT to the log.  A carriage return in it erases the current line."
  (with-current-buffer (get-buffer-create purview--job-log)
    (unless (derived-mode-p 'special-mode)
      (special-mode)
      (setq-local window-point-insertion-type t))
    (let ((inhibit-read-only t)
          (pieces (split-string text "\r")))
      (goto-char (point-max))
      (insert (car pieces))
      (dolist (piece (cdr pieces))
        (delete-region (line-beginning-position) (point))
        (insert piece)))))

(defun purview--note-output (process text)
  "Keep and log the TEXT that PROCESS has printed."
  (process-put process :output (concat (process-get process :output) text))
  (purview--install-log text))

(defun purview--current-step-p (process)
  "Return non-nil if the job awaits PROCESS."
  (and purview--job (eq process (purview--job-process purview--job))))

(defun purview--watch-step (process)
  "Poll PROCESS, to update the mode line and to notice when it exits.
Emacs 30 can fail to call a sentinel, as `purview--watch-start' says."
  (force-mode-line-update t)
  (cond ((not (purview--current-step-p process)))
        ((process-live-p process)
         (run-at-time 0.5 nil #'purview--watch-step process))
        (t (while (accept-process-output process 0 nil 0))
           (purview--note-exit process))))

(defun purview--note-exit (process)
  "Go on with the job, if PROCESS was its step and has ended."
  (when (and (purview--current-step-p process) (not (process-live-p process)))
    (if (or (purview--job-cancelled purview--job)
            (eq (process-status process) 'signal)
            ;; So shells and Python report a signal.
            (> (process-exit-status process) 128))
        (purview--end-job '(quit))
      (purview--resume-job
       (purview--outcome (zerop (process-exit-status process))
                         (or (process-get process :output) ""))))))

(defun purview--cancel-job ()
  "Interrupt the job's command, so that it can clean up.
If it has been interrupted before, kill it."
  (let ((process (purview--job-process purview--job)))
    (when (process-live-p process)
      (if (purview--job-cancelled purview--job)
          (kill-process process)
        (interrupt-process process)))
    (setf (purview--job-cancelled purview--job) t)))

(defun purview--abandon-job ()
  "Cancel the job, and give it a moment to tidy up before Emacs exits."
  (purview--cancel-job)
  (let ((deadline (+ (float-time) 2)))
    (while (and purview--job (< (float-time) deadline))
      (accept-process-output nil 0.05))))

(defun purview--job-progress ()
  "Return the title of the job's current step, and how long the job has run."
  (format "%s %s" (purview--job-title purview--job)
          (format-seconds "%m:%.2s" (- (float-time)
                                       (purview--job-began purview--job)))))

(defun purview--last-line (outcome)
  "Return the last line of the output in OUTCOME."
  (or (car (last (split-string (purview--outcome-output outcome)
                               "[\r\n]" t "[ \t]+")))
      "it gave no reason"))

;;;; Building the program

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

;;;; Asking what to install

;; The question may appear just as the user begins to type.  So only a whole
;; word and RET answer it.  Any other keys close it, and go to the buffer.

(defun purview--answer-line (answer what parts)
  "Return the line for ANSWER, with WHAT it gives and the size of its PARTS."
  (format "  %-6s %s: about %d MB to download, %d MB of disk\n"
          answer what (purview--megabytes :download parts)
          (purview--megabytes :disk parts)))

(defun purview--program-question ()
  "Return the question about installing the program and the model."
  (concat "Purview can install its program, privately and in the background.\n"
          (purview--answer-line "yes" "with the language model"
                                '(program packages model))
          (purview--answer-line "small" "without it, correcting less"
                                '(program))
          (and (purview--find-program "uv")
               "uv will also download a Python, if it finds none that suits.\n")
          "Install it? (yes, small or no) "))

(defun purview--model-question ()
  "Return the question about installing the model alone."
  (concat "Purview can install its model, in the background.\n"
          (purview--answer-line "yes" "the language model" '(model))
          "Install it? (yes or no) "))

(defun purview--answering-p (answers)
  "Return non-nil if the key just pressed is part of giving one of ANSWERS."
  (let ((typed (minibuffer-contents-no-properties))
        (keys (this-single-command-keys)))
    (pcase (and (length= keys 1) (aref keys 0))
      (?\C-g t)
      ((or ?\r 'return ?\d 'backspace) (not (equal typed "")))
      ((and (pred characterp) key)
       (try-completion (concat typed (string key)) answers)))))

(defun purview--dismiss-unless-answering (answers)
  "Close the question and unread its keys, unless they begin one of ANSWERS."
  (unless (purview--answering-p answers)
    (setq unread-command-events (append (minibuffer-contents-no-properties)
                                        (this-single-command-keys)
                                        unread-command-events))
    (throw 'purview--unanswered nil)))

(defun purview--read-answer (question answers unprompted)
  "Ask QUESTION until one of ANSWERS is given, and return that as a symbol.
UNPROMPTED means that the user did not ask for the question.  Then return
nil at any key that is not part of an answer."
  (let ((max-mini-window-height 0.5)
        (resize-mini-windows t)
        (completion-ignore-case nil)
        answer)
    (catch 'purview--unanswered
      (while (not (member answer answers))
        (minibuffer-with-setup-hook
            (lambda ()
              (when unprompted
                (add-hook 'pre-command-hook
                          (lambda ()
                            (purview--dismiss-unless-answering answers))
                          -90 t)))
          (setq answer (read-from-minibuffer
                        (if answer
                            (concat question "Type the whole word: ")
                          question)
                        nil nil nil t))))
      (intern answer))))

(defun purview--ask-what-to-install (&optional unprompted)
  "Say what would be downloaded, and return `yes', `small' or `no'.
UNPROMPTED is as for `purview--read-answer', and the value may then be
nil."
  (if (purview--source)
      (purview--read-answer (purview--program-question) '("yes" "small" "no")
                            unprompted)
    (purview--read-answer (purview--model-question) '("yes" "no") unprompted)))

;;;; Installing

(defvar purview--asked-to-install nil
  "Non-nil once the question has been asked in this Emacs.")

(defvar purview--install-failure nil
  "The message about the last installation, if it failed.")

(defvar purview--reminder nil "The timer that repeats the last message.")

(defun purview--refusal-file ()
  "Return the file whose presence means that the offer was refused."
  (purview--environments "refused"))

(defun purview--install-message (text)
  "Show TEXT, and show it again at a pause if the user may be typing."
  (message "Purview: %s" text)
  (when purview--reminder
    (cancel-timer purview--reminder))
  (setq purview--reminder
        (and (< (float-time (or (current-idle-time) 0)) 1)
             (run-with-idle-timer 1 nil #'message "Purview: %s" text))))

(defun purview--can-check-p ()
  "Return non-nil if there is a program that works with this Lisp."
  (or (eq purview--connection-state 'ready)
      (purview--up-to-date-private-program)))

(defun purview--has-languages-p ()
  "Return non-nil if the user has added a language."
  (let ((folder (expand-file-name "purview/languages" (purview--data-home))))
    (and (file-directory-p folder) (directory-files folder nil "\\`[a-z]") t)))

(iter-defun purview--install-program (source neural &optional languages)
  "Build the program from SOURCE, unless that is done, and switch to it.
With NEURAL, add the packages that run the model.  With LANGUAGES, or if
one has been added, add those for other languages."
  (let ((languages (or (purview--has-languages-p) (and languages t))))
    (unless (iter-yield-from (purview--already-built-p source neural languages))
      (iter-yield-from (purview--build source neural languages))))
  ;; A daemon of the same version would otherwise keep running.
  (iter-yield (purview--step "program"
                             (list (purview--private-program) "stop")))
  (purview--reconnect-now))

(iter-defun purview--install-model ()
  "Have the program install the model, unless it has one that it can use."
  (let ((program (purview--executable)))
    (unless (purview--outcome-ok
             (iter-yield (purview--step "model"
                                        (list program "model" "status"))))
      (purview--require-disk-space '(model conversion))
      (purview--install-message "checking has begun; now installing the model")
      (let ((outcome (iter-yield (purview--step
                                  "model" (list program "model" "install")))))
        (unless (purview--outcome-ok outcome)
          (error "%s" (string-remove-prefix "purview: "
                                            (purview--last-line outcome))))))))

(iter-defun purview--installation (source model)
  "Install the program from SOURCE, if there is one, and with MODEL the model.
Return the message for a success."
  (let ((failure (condition-case caught
                     (when source
                       (iter-yield-from (purview--install-program source model))
                       nil)
                   (error caught))))
    (when failure
      ;; Perhaps only the model's packages are unavailable, or do not fit.
      (when (and model (not (purview--can-check-p)))
        (iter-yield-from (purview--install-program source nil)))
      (signal (car failure) (cdr failure))))
  (when model
    (iter-yield-from (purview--install-model)))
  (if model "installed, with the model" "installed"))

(defun purview--failure-message (failure)
  "Return the message for FAILURE, the error that ended an installation."
  (cond ((eq (car failure) 'quit)
         "the installation was interrupted; M-x purview-install finishes it")
        ((not (purview--can-check-p))
         (format "cannot install: %s" (error-message-string failure)))
        (t (format "checking goes on, but the rest was not installed: %s"
                   (error-message-string failure)))))

(defun purview--release-environments ()
  "Remove the leftover environments, and give up the lock."
  (ignore-errors
    (let ((default-directory "/")
          (command (purview--cleanup-command)))
      (apply #'call-process (car command) nil 0 nil (cdr command))))
  (purview--unlock-environments))

(defun purview--end-installation (result)
  "Clean up, and report RESULT: the message for a success, or else an error."
  (purview--release-environments)
  (purview--report-installation result))

(defun purview--report-installation (result)
  "Report RESULT: the message for a success, or else an error."
  (setq purview--install-failure (and (consp result)
                                      (purview--failure-message result)))
  (let ((words (or purview--install-failure result)))
    (purview--install-log (format "\nPurview: %s\n" words))
    (purview--install-message words)))

(defun purview--begin-installation (model)
  "Start to install the program, and with MODEL the model."
  (condition-case failure
      (if (not (purview--lock-environments))
          (purview--install-message
           "another Emacs is installing it, for this one too")
        (delete-file (purview--refusal-file))
        (setq purview--install-failure nil)
        (message "Purview: installing; the buffer %s has the details"
                 purview--job-log)
        (purview--start-job (purview--installation (purview--source) model)
                            #'purview--end-installation))
    (file-error (purview--report-installation failure))))

(defun purview--note-refusal ()
  "Note that the offer is not to be made again."
  (ignore-error file-error
    (purview--make-environments)
    (write-region "" nil (purview--refusal-file) nil 'silent))
  (purview--install-message
   "nothing was installed; M-x purview-install asks again"))

(defun purview--check-installable ()
  "If nothing can be installed, signal an error with the reason."
  (cond ((purview--unsupported-p)
         (user-error "%s" purview--unsupported-message))
        ((purview--custom-program)
         (user-error "Purview: `purview-program' is set to %s; unset it first"
                     (purview--custom-program)))
        ((not (or (purview--source) (ignore-errors (purview--executable))))
         (user-error "Purview: this Lisp came without the program's source; \
install it from the repository"))))

;;;; Commands

;;;###autoload
(defun purview-install (&optional answer)
  "Install or update Purview's program and its language model.
The program is built from the source that this Lisp came with, into a
private environment, in the background.  First say what that downloads,
and ask, unless given the ANSWER: `yes', `small' for no model, or `no'.
If an installation is under way, show its log."
  (interactive)
  (if purview--job
      (display-buffer (get-buffer-create purview--job-log))
    (purview--check-installable)
    (setq purview--asked-to-install t)
    (pcase-exhaustive (or answer (purview--ask-what-to-install))
      ('yes (purview--begin-installation t))
      ('small (purview--begin-installation nil))
      ('no (purview--note-refusal)))))

;;;###autoload
(defun purview-cancel-install ()
  "Stop `purview-install'.  Whatever worked before it still does."
  (interactive)
  (unless purview--job
    (user-error "Purview: nothing is being installed"))
  (purview--cancel-job))

;;;; Offering to install

;; If the program is missing or too old, the question is asked once in an Emacs
;; session, when the user is idle.  After a "no", only `purview-install' asks.

(defconst purview--idle-before-offer 1
  "Seconds without a key before the offer is made.")
(defconst purview--idle-after-editing 10
  "Seconds without a key before the offer, if the buffer has unsaved changes.")

(defvar purview--offer-timers nil
  "The idle timers that will make the offer.")

(defun purview--offer-wanted-p ()
  "Return non-nil if installing would help, and has not been refused."
  (and (not purview--asked-to-install)
       (not (eq purview--connection-state 'ready))
       (not (purview--custom-program))
       (not (file-exists-p (purview--refusal-file)))
       (not (purview--environments-busy-p))
       (not (purview--up-to-date-private-program))
       (purview--source)))

(defun purview--user-idle-p ()
  "Return non-nil if the user has a frame, and is in the middle of nothing."
  (and after-init-time
       (not (and (daemonp) (eq (selected-frame) terminal-frame)))
       (zerop (recursion-depth))
       ;; A command that reads keys by itself, such as `query-replace'.
       (not this-command)
       (length= (this-single-command-keys) 0)
       (not (or (input-pending-p) defining-kbd-macro executing-kbd-macro
                overriding-terminal-local-map cursor-in-echo-area))
       (or (not (buffer-modified-p (window-buffer)))
           (>= (float-time (or (current-idle-time) 0))
               purview--idle-after-editing))))

(defun purview--offer-soon ()
  "Arrange to offer `purview-install' when the user is idle."
  (when (and (not noninteractive) (not purview--offer-timers)
             (purview--offer-wanted-p))
    (setq purview--offer-timers
          (mapcar (lambda (seconds)
                    (run-with-idle-timer seconds t #'purview--offer-if-idle))
                  (list purview--idle-before-offer
                        purview--idle-after-editing)))))

(defun purview--offer-if-idle ()
  "Offer `purview-install', if the user is idle."
  (when (purview--user-idle-p)
    (mapc #'cancel-timer purview--offer-timers)
    (setq purview--offer-timers nil)
    (when (purview--offer-wanted-p)
      (setq purview--asked-to-install t)
      (let ((answer (condition-case nil
                        (let (inhibit-quit this-command real-this-command)
                          (purview--ask-what-to-install 'unprompted))
                      (quit nil))))
        (if answer
            (purview-install answer)
          (purview--install-message
           "not installed; M-x purview-install asks again"))))))

(provide 'purview-install)
;;; purview-install.el ends here
