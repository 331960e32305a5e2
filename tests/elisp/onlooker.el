;;; onlooker.el --- Lets a test look into an interactive Emacs  -*- lexical-binding: t; -*-

;; The test writes a form to the file "question", and a timer puts its value
;; in "answer".  No key is pressed for that, so no state of the writer's ends.

(require 'json)
(require 'purview)

(defvar onlooker-folder (getenv "ONLOOKER_FOLDER"))
(defvar onlooker-buffer nil "The buffer that the test types in.")

(setq inhibit-startup-screen t
      auto-save-default nil
      make-backup-files nil)

;; A busy machine bunches keys and delays replies.  The tests of these two
;; options set them back.
(setq purview-paste-keys 40
      purview-settle-timeout 15)

(defun onlooker-steady-pace (intervals)
  "Return INTERVALS with each known one set to the test typist's 100 ms.
A busy machine delays a key, and so shortens the interval after it.  The
daemon would take that for evidence of which slip was made."
  (vconcat (mapcar (lambda (interval) (and interval 100)) intervals)))

;; The test of the intervals themselves removes this.
(advice-add 'purview--key-intervals :filter-return #'onlooker-steady-pace)

(defun onlooker-answer ()
  "Answer the question, if there is one."
  (let ((question (expand-file-name "question" onlooker-folder))
        (draft (expand-file-name "draft" onlooker-folder))
        (coding-system-for-read 'utf-8)
        (coding-system-for-write 'utf-8))
    (when (file-exists-p question)
      (let* ((form (with-temp-buffer
                     (insert-file-contents question)
                     (read (current-buffer))))
             (answer (condition-case failure
                         (with-current-buffer (or onlooker-buffer
                                                  (current-buffer))
                           (delete-file question)
                           (list :value (eval form t)))
                       (error (list :error (format "%S" failure))))))
        (write-region (json-encode answer) nil draft nil 'silent)
        (rename-file draft (expand-file-name "answer" onlooker-folder))))))

(defun onlooker-marks ()
  "Return the marked texts."
  (vconcat (mapcar (lambda (mark)
                     (buffer-substring-no-properties (overlay-start mark)
                                                     (overlay-end mark)))
                   (purview--marks (point-min) (point-max)))))

(defun onlooker-name-error (error &rest _)
  "Log ERROR for `onlooker-errors', unless it is a quit or is the user's own."
  (unless (seq-intersection (get (car error) 'error-conditions)
                            (cons 'quit debug-ignored-errors))
    (message "Error in a command: %s" (error-message-string error))))

(add-function :before command-error-function #'onlooker-name-error)

(defun onlooker-errors ()
  "Return the errors that commands, timers, hooks and filters have signalled."
  (with-current-buffer (messages-buffer)
    (vconcat (seq-filter (lambda (line) (string-match-p "\\`[Ee]rror " line))
                         (split-string (buffer-string) "\n")))))

(run-at-time 0.03 0.03 #'onlooker-answer)
