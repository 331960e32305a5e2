;;; purview-install.el --- Installing the program  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; `purview-install' builds the program, changes over to it, and then
;; adds the model, so checking begins before the largest download.
;; What is already there is kept, so a second run finishes the first.

;;; Code:

(require 'generator)
(require 'subr-x)
(require 'purview-build)
(require 'purview-connection)
(require 'purview-environment)
(require 'purview-job)
(require 'purview-program)
(require 'purview-question)
(require 'purview-sizes)
(require 'purview-source)

(defvar purview--asked-to-install nil
  "Non-nil once the question has been asked in this Emacs.")

(defvar purview--install-failure nil
  "What the user was told of the last installation, if it failed.")

(defvar purview--reminder nil "The timer that repeats the last message.")

(defun purview--refusal-file ()
  "Return the file whose presence means that the offer was refused."
  (purview--environments "refused"))

(defun purview--tell (text)
  "Tell the user TEXT, and again at a pause if they may be typing over it."
  (message "Purview: %s" text)
  (when purview--reminder
    (cancel-timer purview--reminder))
  (setq purview--reminder
        (and (< (float-time (or (current-idle-time) 0)) 1)
             (run-with-idle-timer 1 nil #'message "Purview: %s" text))))

(defun purview--can-check-p ()
  "Return non-nil if there is a program that works with this Lisp."
  (or (eq purview--link 'ready) (purview--up-to-date-private-program)))

(iter-defun purview--provide-program (source neural)
  "Build the program from SOURCE, unless that is done, and change over to it.
With NEURAL, add the packages that run the model."
  (unless (iter-yield-from (purview--already-built-p source neural))
    (iter-yield-from (purview--build source neural)))
  ;; Another program's daemon would stay, if it had the same version.
  (iter-yield (purview--step "program"
                             (list (purview--private-program) "stop")))
  (purview--start-afresh))

(iter-defun purview--provide-model ()
  "Have the program install the model, unless it has one that it can use."
  (let ((program (purview--executable)))
    (unless (purview--outcome-ok
             (iter-yield (purview--step "model"
                                        (list program "model" "status"))))
      (purview--require-room '(model conversion))
      (purview--tell "checking has begun; now installing the model")
      (let ((outcome (iter-yield (purview--step
                                  "model" (list program "model" "install")))))
        (unless (purview--outcome-ok outcome)
          (error "%s" (string-remove-prefix "purview: "
                                            (purview--last-line outcome))))))))

(iter-defun purview--installation (source model)
  "Install the program from SOURCE, if there is one, and with MODEL the model.
Return the words for a success."
  (let ((failure (condition-case caught
                     (when source
                       (iter-yield-from (purview--provide-program source model))
                       nil)
                   (error caught))))
    (when failure
      ;; Perhaps only the model's packages are not to be had, or do not fit.
      (when (and model (not (purview--can-check-p)))
        (iter-yield-from (purview--provide-program source nil)))
      (signal (car failure) (cdr failure))))
  (when model
    (iter-yield-from (purview--provide-model)))
  (if model "installed, with the model" "installed"))

(defun purview--failure-words (failure)
  "Return what to tell the user of FAILURE, which ended an installation."
  (cond ((eq (car failure) 'quit)
         "the installation was interrupted; M-x purview-install finishes it")
        ((not (purview--can-check-p))
         (format "cannot install: %s" (error-message-string failure)))
        (t (format "checking goes on, but the rest was not installed: %s"
                   (error-message-string failure)))))

(defun purview--end-installation (result)
  "Tidy up, and report RESULT: the words for a success, or else an error."
  (ignore-errors
    (let ((default-directory "/")
          (sweep (purview--sweep-command)))
      (apply #'call-process (car sweep) nil 0 nil (cdr sweep))))
  (purview--unlock-environments)
  (purview--report-installation result))

(defun purview--report-installation (result)
  "Report RESULT: the words for a success, or else an error."
  (setq purview--install-failure (and (consp result)
                                      (purview--failure-words result)))
  (let ((words (or purview--install-failure result)))
    (purview--log (format "\nPurview: %s\n" words))
    (purview--tell words)))

(defun purview--begin-installation (model)
  "Start to install the program, and with MODEL the model."
  (condition-case failure
      (if (not (purview--lock-environments))
          (purview--tell "another Emacs is installing it, for this one too")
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
  (purview--tell "nothing was installed; M-x purview-install asks again"))

(defun purview--check-installable ()
  "Signal why nothing can be installed, if that is so."
  (cond ((purview--unsupported-p) (user-error "%s" purview--unsupported))
        ((purview--chosen-program)
         (user-error "Purview: `purview-program' is set to %s; unset it first"
                     (purview--chosen-program)))
        ((not (or (purview--source) (ignore-errors (purview--executable))))
         (user-error "Purview: this Lisp came without the program's source; \
install it from the repository"))))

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

(provide 'purview-install)
;;; purview-install.el ends here
