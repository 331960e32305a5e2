;;; purview-thorough.el --- A thorough check  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The daemon answers at once, and its model catches up later, so which marks
;; a buffer has depends on the moment.  Proofreading needs all the findings,
;; and the same ones each time.  So it runs "purview proofread", which checks
;; a copy of the text just as "purview check --thorough" checks a file.

;;; Code:

(require 'cl-lib)
(require 'json)
(require 'seq)
(require 'subr-x)
(require 'purview-buffer)
(require 'purview-connection)
(require 'purview-ignored)
(require 'purview-marks)
(require 'purview-markup)

;;;; Findings

(cl-defstruct (purview--finding (:constructor purview--make-finding)
                                (:copier nil))
  "An error that a check has found, or text that it could not check."
  (verdict nil :documentation "A plist.  For unchecked text it has no :text.")
  (buffer nil :documentation "The buffer that has the text, once there is one.")
  (file nil :documentation "The file that has the text, or nil.")
  (beg nil :documentation "A marker at the start of the text, once found.")
  (end nil :documentation "A marker at its end.")
  (settled nil :documentation "Whether it has been corrected or dismissed."))

(defun purview--finding-get (finding property)
  "Return PROPERTY of the verdict of FINDING."
  (plist-get (purview--finding-verdict finding) property))

(defun purview--place-finding (finding start)
  "Give FINDING its markers in this buffer, where it should begin at START.
If the text has changed since it was checked, go by its neighbours."
  (let* ((text (purview--finding-get finding :text))
         (end (+ start (length text)))
         (span (if (purview--text-equal-p start end text)
                   (cons start end)
                 (purview--find-entry (purview--finding-verdict finding)))))
    (setf (purview--finding-buffer finding) (current-buffer)
          (purview--finding-beg finding) (copy-marker (car span) t)
          (purview--finding-end finding) (copy-marker (cdr span)))))

(defun purview--finding-open-p (finding)
  "Return non-nil if FINDING, whose buffer is current, is still to be settled.
If its text has only been refilled, the verdict is brought up to date."
  (let ((beg (marker-position (purview--finding-beg finding)))
        (end (marker-position (purview--finding-end finding))))
    (when-let* (((not (purview--finding-settled finding)))
                ((and beg end (<= (point-min) beg end (point-max))))
                (text (buffer-substring-no-properties beg end))
                ((equal (split-string text)
                        (split-string (purview--finding-get finding :text)))))
      (plist-put (purview--finding-verdict finding) :text text)
      (not (purview--ignored-p beg end)))))

;;;; The request

(defun purview--thorough-settings ()
  "Return this buffer's settings, without that for automatic corrections."
  (let ((purview-auto nil))
    (purview--settings)))

(defun purview--thorough-buffer (beg end)
  "Return the part of a request that has this buffer checked from BEG to END."
  (save-restriction
    (widen)
    (let ((whole (purview--stretch-fields (purview--restart-point 1)
                                          (point-max))))
      (list :name (buffer-file-name (buffer-base-buffer))
            :text (plist-get whole :text) :syntax (plist-get whole :syntax)
            :opaque (plist-get whole :opaque)
            :protected (plist-get whole :protected)
            :from (1- beg) :to (1- end)
            :directory (purview--directory)
            :settings (purview--thorough-settings)
            :words (vconcat purview--temporary-words)
            :secret (and (purview--encrypted-p) t)))))

(defun purview--thorough-project (directory)
  "Return the part of a request that has the files in DIRECTORY checked."
  (list :directory directory
        :settings (with-temp-buffer (purview--thorough-settings))
        :words (vconcat purview--temporary-words)
        :baseline (purview--ignored-file)))

;;;; The process

(cl-defstruct (purview--check (:constructor purview--make-check) (:copier nil))
  "A thorough check, under way or ended."
  (buffers nil :documentation "The buffers that were sent, in order.")
  (process nil :documentation "The process, until the check has ended.")
  (errors nil :documentation "The pipe that has its standard error.")
  (unread "" :documentation "The start of a line that is yet to end.")
  (percent 0 :documentation "How much of the text has been checked.")
  (findings nil :documentation "The errors found so far, newest first.")
  (unchecked nil :documentation "What could not be checked, newest first.")
  (on-change nil :documentation "A function to call when there is news."))

(defun purview--start-check (ranges &optional project on-change)
  "Start a thorough check, and return it.
Each of RANGES is (BUFFER BEG END).  With the folder of a PROJECT, check
all its documents, and only those of the buffers that are among them.
ON-CHANGE is called with no arguments whenever the check has news."
  (let* ((buffers (mapcar (pcase-lambda (`(,buffer ,beg ,end))
                            (with-current-buffer buffer
                              (purview--thorough-buffer beg end)))
                          ranges))
         (request (list :buffers (vconcat buffers)
                        :project (and project
                                      (purview--thorough-project project))))
         (check (purview--make-check :buffers (mapcar #'car ranges)
                                     :on-change (or on-change #'ignore)))
         (json-false :false)
         (json-encoding-pretty-print nil))
    (purview--start-check-process check)
    ;; If the process has ended already, it has said why.
    (ignore-errors
      (process-send-string (purview--check-process check)
                           (purview-msgpack-unicode (json-encode request)))
      (process-send-eof (purview--check-process check)))
    check))

(defun purview--start-check-process (check)
  "Start the process of CHECK."
  ;; The current buffer's directory may be remote or gone, and its environment
  ;; is not to be trusted.
  (with-temp-buffer
    (let ((default-directory "/")
          (program (purview--executable)))
      (setf (purview--check-errors check)
            (make-pipe-process :name "purview-proofread-errors" :noquery t
                               :buffer (current-buffer) :coding 'utf-8
                               :filter #'purview--keep-output
                               :sentinel #'ignore)
            (purview--check-process check)
            (make-process :name "purview-proofread" :noquery t
                          :command (list program "proofread")
                          :connection-type 'pipe :coding 'utf-8-unix
                          :stderr (purview--check-errors check)
                          :filter (lambda (_ text)
                                    (purview--read-check check text))
                          :sentinel (lambda (&rest _)
                                      (run-at-time 0 nil #'purview--poll-check
                                                   check))))
      (set-process-buffer (purview--check-errors check) nil))))

(defun purview--stop-check (check)
  "End the process of CHECK, if it is still running.
Do not call this from a filter or a sentinel.  Emacs 28 can crash if any
process is deleted while it is reading the last output of another."
  (when-let* ((process (purview--check-process check)))
    (setf (purview--check-process check) nil)
    (delete-process process)
    (delete-process (purview--check-errors check))))

(defun purview--note-check-done (check)
  "Note that CHECK has finished.  Its process then ends by itself."
  (setf (purview--check-process check) nil)
  (run-at-time 0 nil #'delete-process (purview--check-errors check)))

(defun purview--abandon-check (check cause)
  "End CHECK if it is still running, and note that CAUSE left text unchecked."
  (when (purview--check-process check)
    (purview--stop-check check)
    (purview--take-check-message
     check (list :type "unchecked"
                 :message (format "the check ended at %d%%: %s"
                                  (purview--check-percent check) cause)))
    (funcall (purview--check-on-change check))))

(defun purview--poll-check (check)
  "End CHECK if its process has ended without finishing it."
  (when-let* ((process (purview--check-process check))
              ((not (process-live-p process))))
    (while (accept-process-output process 0 nil t))
    (while (accept-process-output (purview--check-errors check) 0 nil t))
    (let* ((output (process-get (purview--check-errors check) :output))
           (line (car (last (split-string (or output "") "\n" t)))))
      (purview--abandon-check
       check (string-remove-prefix "purview: "
                                   (or line "its process was ended"))))))

(defun purview--read-check (check text)
  "Take in TEXT, which the process of CHECK has printed."
  (let ((lines (split-string (concat (purview--check-unread check) text) "\n")))
    (setf (purview--check-unread check) (car (last lines)))
    (dolist (line (butlast lines))
      (purview--take-check-message check (purview--read-json line)))
    (funcall (purview--check-on-change check))))

(defun purview--take-check-message (check message)
  "Take in one MESSAGE from the process of CHECK."
  (pcase (plist-get message :type)
    ("progress" (setf (purview--check-percent check)
                      (plist-get message :percent)))
    ("finding" (push (purview--new-finding check message)
                     (purview--check-findings check)))
    ("unchecked" (push (purview--new-finding check message)
                       (purview--check-unchecked check)))
    ("warning" (purview--report-error (plist-get message :message)))
    ("done" (purview--note-check-done check))))

(defun purview--new-finding (check message)
  "Return the finding that MESSAGE from the process of CHECK describes."
  (let* ((index (plist-get message :buffer))
         (buffer (and index (nth index (purview--check-buffers check))))
         (finding (purview--make-finding :verdict message :buffer buffer
                                         :file (plist-get message :path))))
    (when (buffer-live-p buffer)
      (with-current-buffer buffer
        (setf (purview--finding-file finding)
              (buffer-file-name (buffer-base-buffer)))
        (when (plist-get message :text)
          (save-match-data
            (save-restriction
              (widen)
              (purview--place-finding finding
                                      (1+ (plist-get message :start))))))))
    finding))

(defun purview--describe-unchecked (finding)
  "Say which lines FINDING is about, and why they were not checked."
  (let ((first (purview--finding-get finding :line))
        (last (purview--finding-get finding :end_line))
        (cause (purview--finding-get finding :message)))
    (cond ((not first) cause)
          ((= first last) (format "line %d (%s)" first cause))
          (t (format "lines %d to %d (%s)" first last cause)))))

(provide 'purview-thorough)
;;; purview-thorough.el ends here
