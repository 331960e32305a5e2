;;; purview-record.el --- Recording keystroke logs  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; `purview-record-mode' writes a buffer's text and every edit to it to
;; a .keylog file, which `purview replay' reads.

;;; Code:

(require 'json)
(require 'purview-buffer)
(require 'purview-modes)
(require 'purview-msgpack)
(require 'purview-typing)

(defcustom purview-record-directory (locate-user-emacs-file "purview-logs/")
  "Where `purview-record-mode' puts its logs."
  :group 'purview
  :type 'directory
  :risky t)

(defvar-local purview-record-file nil
  "The log file that is being written, or that was written last.")
(defvar-local purview--record-lines nil "Lines not yet written, newest first.")
(defvar-local purview--record-began nil "When the recording began.")
(defvar-local purview--record-size nil "The text's size, as last recorded.")
(defvar-local purview--record-tick nil
  "The `buffer-chars-modified-tick', as last recorded.")
(defvar-local purview--record-point nil
  "The position of point, as last recorded.")

(defun purview--record (&rest fields)
  "Add a line with FIELDS to the log."
  (unless purview--record-lines
    (run-at-time 2 nil #'purview--record-flush (current-buffer)))
  (push (json-encode fields) purview--record-lines)
  (setq purview--record-size (buffer-size)
        purview--record-tick (buffer-chars-modified-tick)))

(defun purview--record-event (&rest fields)
  "Add a line with the time and FIELDS to the log."
  (apply #'purview--record
         :t (round (* 1000 (- (float-time) purview--record-began)))
         fields))

(defun purview--record-text (&optional beg end)
  "Return the text from BEG to END, or all of it, as valid Unicode."
  (save-restriction
    (widen)
    (purview-msgpack-unicode
     (buffer-substring-no-properties (or beg (point-min))
                                     (or end (point-max))))))

(defun purview--record-missed-edits (&rest _)
  "Record the whole text again if an edit has not run the change hooks."
  (if (or (/= purview--record-size (buffer-size))
          (purview--changed-since-p purview--record-tick))
      (purview--record-event :at 0 :del purview--record-size
                             :ins (purview--record-text) :by 'paste)
    (setq purview--record-tick (buffer-chars-modified-tick))))

(defun purview--record-change (beg end length)
  "Record that the text from BEG to END has replaced LENGTH characters."
  (cond ((/= (+ purview--record-size (- end beg length)) (buffer-size))
         (purview--record-missed-edits))
        ((/= purview--record-tick (buffer-chars-modified-tick))
         (setq purview--record-point end)
         (purview--record-event :at (1- beg) :del length
                                :ins (purview--record-text beg end)
                                :by (pcase (purview--edit-author (- end beg))
                                      ('chosen 'paste) (author author))))))

(defun purview--record-pasted (beg end)
  "Record that BEG to END, which was recorded as typed, counts as pasted."
  (purview--record-event :at (1- beg) :del (- end beg)
                         :ins (purview--record-text beg end) :by 'paste))

(defun purview--record-motion ()
  "Record where point is, if no edit took it there."
  (purview--record-missed-edits)
  (unless (eql (point) purview--record-point)
    (purview--record-event :point (1- (setq purview--record-point (point))))))

(defun purview--record-flush (buffer)
  "Write out the lines that BUFFER has recorded."
  (when (buffer-live-p buffer)
    (with-current-buffer buffer
      (when (and purview--record-lines (purview--encrypted-p))
        (setq purview--record-lines nil
              purview--record-began nil)
        (purview--record-stop)
        (message "This buffer now holds secrets, so recording has stopped"))
      (when purview--record-lines
        (let ((coding-system-for-write 'utf-8-unix)
              (write-region-inhibit-fsync t))
          (with-file-modes #o600
            (write-region (concat (mapconcat #'identity
                                             (reverse purview--record-lines)
                                             "\n")
                                  "\n")
                          nil purview-record-file t 'silent)))
        (setq purview--record-lines nil)))))

(defun purview--record-flush-all ()
  "Write out what every buffer has recorded."
  (mapc #'purview--record-flush (buffer-list)))

(defun purview--record-stop ()
  "Stop recording this buffer."
  (purview-record-mode -1))

(defun purview--record-begin ()
  "Open a new log for this buffer."
  (let ((name (concat (replace-regexp-in-string "[^[:alnum:].-]" ""
                                                (buffer-name))
                      (format-time-string "-%FT%H%M%S-"))))
    (with-file-modes #o700 (make-directory purview-record-directory t))
    (setq purview-record-file
          (make-temp-file (expand-file-name name purview-record-directory)
                          nil ".keylog")
          purview--record-began (float-time)
          purview--record-point (point))
    (add-hook 'kill-emacs-hook #'purview--record-flush-all)
    (purview--record :log (purview-msgpack-unicode (buffer-name))
                     :text (purview--record-text)
                     :syntax (or (plist-get (purview--mode-entry) :syntax)
                                 'plain))))

(defconst purview--record-hooks
  '((before-change-functions . purview--record-missed-edits)
    (after-change-functions . purview--record-change)
    (purview--pasted-functions . purview--record-pasted)
    (post-command-hook . purview--record-motion)
    (kill-buffer-hook . purview--record-stop)
    (change-major-mode-hook . purview--record-stop))
  "What recording adds to the buffer's hooks, as (HOOK . FUNCTION).")

;;;###autoload
(define-minor-mode purview-record-mode
  "Record this buffer's text and every edit to it, for `purview replay'.
The log is a new file in `purview-record-directory'."
  :group 'purview
  :lighter (:propertize " Recording" face error)
  (when (and purview-record-mode (or (purview--encrypted-p) (minibufferp)))
    (setq purview-record-mode nil)
    (user-error "This buffer may hold secrets, so it is not recorded"))
  (pcase-dolist (`(,hook . ,function) purview--record-hooks)
    (if purview-record-mode
        (add-hook hook function nil t)
      (remove-hook hook function t)))
  (cond ((and purview-record-mode (not purview--record-began))
         (purview--record-begin))
        ((and (not purview-record-mode) purview--record-began)
         (purview--record-missed-edits)
         (purview--record-flush (current-buffer))
         (setq purview--record-began nil)
         (message "Recorded %s" purview-record-file))))

(provide 'purview-record)
;;; purview-record.el ends here
