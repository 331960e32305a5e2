;;; purview-choices.el --- Acting on a choice  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The choices that the prompt and the context menu share: a replacement,
;; here or at every occurrence, saving the word, or ignoring the mark.

;;; Code:

(require 'seq)
(require 'subr-x)
(require 'purview-events)
(require 'purview-marks)
(require 'purview-prompt)
(require 'purview-words)

(defun purview--marked-p (verdict)
  "Return non-nil if VERDICT is against its text."
  (not (equal (plist-get verdict :verdict) "accept")))

(defun purview--real-word-error-p (verdict)
  "Return non-nil if VERDICT is against words that are in the lexicon."
  (and (purview--marked-p verdict) (not (eq (plist-get verdict :unknown) t))))

(defun purview--word-at (position most)
  "Return a verdict on the word at POSITION, with the MOST suggestions wanted.
Return nil if that is code, or no word."
  (purview--check-now position (1+ position))
  (let* ((stretch (save-restriction
                    (widen)
                    (purview--stretch (purview--session) position position
                                      'far)))
         (reply (apply #'purview--ask :type 'suggest :at (1- position)
                       :most most stretch)))
    (car (append (plist-get reply :verdicts) nil))))

(defun purview--saving-actions (verdict)
  "Return the actions that save the word of VERDICT, if it is about one word."
  (let* ((text (plist-get verdict :text))
         (word (if (purview--real-word-error-p verdict) (downcase text) text))
         (saver (lambda (key label scope)
                  (purview--action key label
                                   (lambda ()
                                     (purview--save-word word scope))))))
    (unless (string-match-p "[[:space:]\n]" word)
      (delq nil
            (list (funcall saver "@" "Save the word for good" 'user)
                  (and (purview--directory)
                       (funcall saver "/" "Save the word for this directory"
                                'directory))
                  (funcall saver "*" "Save the word in this file" 'file)
                  (funcall saver "+" "Accept the word until Emacs exits"
                           'session))))))

(defun purview--mark-actions (verdict beg)
  "Return the actions that do away with the mark of VERDICT at the marker BEG."
  (let* ((length (length (plist-get verdict :text)))
         (rule (plist-get verdict :rule))
         (ignore (lambda ()
                   (purview--ignore beg (+ beg length))
                   (purview--unmark beg (+ beg length))))
         (switch-off (lambda ()
                       (purview--ask :type 'rule-off :rule rule)
                       (purview--recheck-all))))
    (when (purview--marked-p verdict)
      `(,@(purview--saving-actions verdict)
        ,(purview--action "=" "Ignore this instance" ignore)
        ,@(when (purview--real-word-error-p verdict)
            (list (purview--action "!" (format "Switch off the rule %s" rule)
                                   switch-off)))))))

(defun purview--as-one-undo-step (function)
  "Call FUNCTION, and make all that it does one step of undo."
  (undo-boundary)
  (let ((group (prepare-change-group)))
    (activate-change-group group)
    (unwind-protect (funcall function)
      (accept-change-group group)
      (undo-amalgamate-change-group group))))

(defun purview--choose (verdict beg choice &optional everywhere)
  "Act on CHOICE, a replacement or an action, for VERDICT at the marker BEG.
With EVERYWHERE, a replacement is made at every occurrence."
  (let* ((text (plist-get verdict :text))
         (end (+ beg (length text))))
    (cond ((not (purview--holds-p beg end text))
           (user-error "The text has changed"))
          ((purview--action-p choice) (funcall (purview--action-run choice)))
          ((member choice (list "" text)))
          (t (let ((others (and everywhere (purview--occurrences verdict beg))))
               (purview--as-one-undo-step
                (lambda ()
                  (purview--replace (marker-position beg) end choice 'chosen)
                  (dolist (other others)
                    (purview--replace-occurrence other text choice))))
               (purview--ask :type 'keystroke)
               (when everywhere
                 (message "Corrected %d %s" (1+ (length others))
                          (if others "occurrences" "occurrence"))))))))

;;;; Every occurrence

(defun purview--occurrences (verdict here)
  "Return markers at the occurrences of the text of VERDICT, but for HERE.
Code is left out, and so is a real word where it has no mark."
  (let ((text (plist-get verdict :text))
        (case-fold-search t)
        found)
    (save-excursion
      (goto-char (point-min))
      (while (search-forward text nil t)
        (let ((beg (match-beginning 0))
              (end (point)))
          (when (and (/= beg here)
                     (not (purview--letter-p (char-before beg)))
                     (not (purview--letter-p (char-after end)))
                     (purview--writable-p beg end)
                     (purview--same-fault-p verdict beg end))
            (push (copy-marker beg) found)))))
    found))

(defun purview--same-fault-p (verdict beg end)
  "Return non-nil if BEG to END has the fault of VERDICT too."
  (if (purview--real-word-error-p verdict)
      (progn (purview--check-now beg end)
             (seq-some (lambda (mark)
                         (and (= (overlay-start mark) beg)
                              (= (overlay-end mark) end)))
                       (purview--marks beg end)))
    (when-let* ((word (purview--word-at beg 0)))
      (and (= (1+ (plist-get word :start)) beg)
           (= (1+ (plist-get word :end)) end)))))

(defun purview--replace-occurrence (beg model right)
  "Replace the occurrence of MODEL at BEG with RIGHT, in its own case."
  (let* ((end (+ beg (length model)))
         (text (buffer-substring-no-properties beg end))
         (first (substring text 0 1))
         (cased (cond ((equal text model) right)
                      ((equal text (upcase text)) (upcase right))
                      ((equal first (downcase first)) (purview--uncapitalize
                                                       model right))
                      (t (concat (upcase (substring right 0 1))
                                 (substring (purview--uncapitalize model right)
                                            1))))))
    ;; The habit is learned once, from the occurrence that was asked about.
    (purview--replace (marker-position beg) end cased 'paste)))

(defun purview--uncapitalize (model right)
  "Return RIGHT without the capitals that it has from the slip MODEL."
  (cond ((equal model (downcase model)) right)
        ((equal model (upcase model)) (downcase right))
        (t (concat (downcase (substring right 0 1)) (substring right 1)))))

(provide 'purview-choices)
;;; purview-choices.el ends here
