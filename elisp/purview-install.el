;;; purview-install.el --- Installing the program  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; `purview-install' builds the `purview' program into a private Python
;; environment, switches to it, and then adds the language model.  So
;; checking begins before the largest download.  What is already installed
;; is kept, so a second run finishes an interrupted one.
;;
;; This file is loaded only by its commands, by `purview-add-language' and
;; `purview-doctor', and when the program is missing or too old.

;;; Code:

(require 'cl-lib)
(require 'generator)
(require 'seq)
(require 'subr-x)
(require 'purview-building)
(require 'purview-connection)
(require 'purview-environments)
(require 'purview-jobs)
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
