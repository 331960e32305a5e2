;;; purview-add-language.el --- Adding a language  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Runs `purview languages add' in the background.  If the program lacks the
;; packages for that, it is first built again with them, as by
;; `purview-install'.

;;; Code:

(require 'generator)
(require 'seq)
(require 'subr-x)
(require 'purview-connection)
(require 'purview-install)
(require 'purview-languages)

(defun purview--dictionaries ()
  "Return the system's Hunspell dictionaries, as (CODE . DESCRIPTION)."
  (with-temp-buffer
    (let ((default-directory "/"))
      (when (eql 0 (call-process (purview--executable) nil '(t nil) nil
                                 "languages" "list" "--available"))
        (mapcar (lambda (line)
                  (let ((code (car (split-string line))))
                    (cons code (string-remove-prefix code line))))
                (split-string (buffer-string) "\n" t))))))

(defun purview--read-language ()
  "Read a dictionary's name.  The default is the language that was last met."
  (let* ((dictionaries (purview--dictionaries))
         (default (car purview--unchecked-languages))
         (completion-extra-properties
          (list :annotation-function
                (lambda (code) (cdr (assoc code dictionaries))))))
    (completing-read (format-prompt "Add language" default)
                     dictionaries nil nil nil nil default)))

(defun purview--adding-step (code path)
  "Return the step for adding the language CODE, from PATH if that is non-nil."
  (purview--step "language"
                 `(,(purview--executable) "languages" "add" "--" ,code
                   ,@(and path (list (expand-file-name path))))))

(defun purview--lacks-packages-p (outcome)
  "Return non-nil if the step with OUTCOME failed for want of the packages."
  (and (not (purview--outcome-ok outcome))
       (string-search "[languages]" (purview--last-line outcome))))

(iter-defun purview--install-language-packages (source)
  "Build the program from SOURCE, with the packages for other languages."
  (purview--install-message
   (format "installing Hunspell and word frequencies: about %d MB to download"
           (purview--megabytes :download '(languages))))
  (let* ((command (list (purview--executable) "model" "status"))
         (has-model (purview--outcome-ok
                     (iter-yield (purview--step "program" command))))
         (neural (plist-get (purview--environment-info) :neural)))
    (iter-yield-from
     (purview--install-program source (or neural has-model) 'languages))))

(iter-defun purview--addition (code path)
  "Add the language CODE, from PATH.  Return the message for a success."
  (let ((outcome (iter-yield (purview--adding-step code path)))
        (source (and (not (purview--custom-program)) (purview--source))))
    (when (and source (purview--lacks-packages-p outcome))
      (iter-yield-from (purview--install-language-packages source))
      (setq outcome (iter-yield (purview--adding-step code path))))
    (unless (purview--outcome-ok outcome)
      (error "%s" (string-remove-prefix "purview: "
                                        (purview--last-line outcome))))
    (concat "added " (string-replace "  " ", " (purview--last-line outcome)))))

(defun purview--end-addition (result)
  "Clean up, and report RESULT: the message for a success, or else an error."
  (purview--release-environments)
  (purview--install-message
   (cond ((stringp result) result)
         ((eq (car result) 'quit) "the language was not added")
         (t (concat "cannot add the language: "
                    (error-message-string result))))))

;;;###autoload
(defun purview-add-language (code &optional path)
  "Check the language of the Hunspell dictionary CODE, such as de_DE, too.
Each sentence's language is then found as you type.  This works in the
background, and first installs any packages that it needs.  With a prefix
argument, also ask for the PATH of the dictionary's .dic file."
  (interactive (list (purview--read-language)
                     (and current-prefix-arg
                          (read-file-name "Dictionary (.dic): " nil nil t))))
  (when (or purview--job (not (purview--lock-environments)))
    (user-error "Purview: something is being installed; try again after that"))
  (message "Purview: adding %s; the buffer %s has the details"
           code purview--job-log)
  (purview--start-job (purview--addition code path) #'purview--end-addition))

(provide 'purview-add-language)
;;; purview-add-language.el ends here
