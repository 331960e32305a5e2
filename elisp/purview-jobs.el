;;; purview-jobs.el --- Background jobs  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Runs a series of commands without making Emacs wait.
;;
;; A job is a generator that yields steps.  Each step's command is run in the
;; background, and the generator resumes with the outcome.  So an installation
;; reads from top to bottom, though Emacs never waits.

;;; Code:

(require 'cl-lib)
(require 'generator)
(require 'subr-x)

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

(provide 'purview-jobs)
;;; purview-jobs.el ends here
