;;; purview-languages.el --- Sentences' languages  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Once a language has been added, the daemon's replies say which one each run
;; of sentences is in.  An overlay keeps that, for the mode line.  The replies
;; also name any language that has not been added, and so is not checked.

;;; Code:

(require 'seq)
(require 'purview-buffer)
(require 'purview-echo)

(defvar purview--unchecked-languages nil
  "The codes of the languages that the user has been told of, newest first.")

(defun purview--note-languages (session reply beg end)
  "Note the languages in REPLY, to an event of SESSION about BEG to END."
  (when reply
    (let ((end (min end (point-max) (purview--session-unchanged-to session))))
      (when (< beg end)
        (purview--forget-languages beg end)
        (seq-doseq (run (plist-get reply :sentences))
          (purview--set-language (max beg (1+ (aref run 0)))
                                 (min end (1+ (aref run 1)))
                                 (aref run 2)))
        (purview--show-language)))
    (seq-doseq (language (plist-get reply :unchecked))
      (purview--announce-unchecked (aref language 0) (aref language 1)))))

(defun purview--language-overlay (position)
  "Return the overlay that has the language of the character at POSITION."
  (seq-find (lambda (overlay) (overlay-get overlay 'purview-language))
            (overlays-at position)))

(defun purview--forget-languages (beg end)
  "Forget which languages the text from BEG to END is in."
  (dolist (overlay (overlays-in beg end))
    (when-let* ((code (overlay-get overlay 'purview-language)))
      (remove-overlays beg end 'purview-language code))))

(defun purview--set-language (beg end code)
  "Note that the text from BEG to END is in the language CODE."
  (when (< beg end)
    (let ((before (purview--language-overlay (1- beg))))
      (if (and before (equal (overlay-get before 'purview-language) code))
          (move-overlay before (overlay-start before) end)
        ;; What is typed at its end is in the same language, until a reply says
        ;; otherwise.
        (let ((overlay (make-overlay beg end nil nil t)))
          (overlay-put overlay 'evaporate t)
          (overlay-put overlay 'purview-language code))))))

(defun purview--language-at-point ()
  "Return the code of the language at point, such as \"de\", or nil if unknown."
  (when-let* ((overlay (or (purview--language-overlay (point))
                           (purview--language-overlay (1- (point))))))
    (car (split-string (overlay-get overlay 'purview-language) "[-_]"))))

(defvar-local purview--language-shown nil
  "The code of the language that was at point after the last command.")

(defun purview--show-language ()
  "Redraw the mode line if point has come into another language."
  (let ((language (purview--language-at-point)))
    (unless (equal language purview--language-shown)
      (setq purview--language-shown language)
      (force-mode-line-update))))

(defun purview--announce-unchecked (code name)
  "Say, once in this Emacs, that the language CODE, or NAME, is not checked."
  (unless (member code purview--unchecked-languages)
    (push code purview--unchecked-languages)
    (purview--show-notice
     (format "Purview: text in %s is not checked (%s adds the language)" name
             (substitute-command-keys "\\[purview-add-language]")))))

(provide 'purview-languages)
;;; purview-languages.el ends here
