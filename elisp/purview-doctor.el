;;; purview-doctor.el --- An installation report  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; `purview-doctor' tests each thing that checking depends on, from the
;; program to this buffer's modes, and says what to do about any that fails.
;;
;; Each test returns the text for its line of the report, or signals an error.

;;; Code:

(require 'purview)
(require 'purview-install)

(defun purview--doctor-status ()
  "Return the daemon's status for this buffer, starting it if need be."
  (let ((request (purview--without-nils
                  (list :type 'status :directory (purview--directory)
                        :settings (purview--settings))))
        status)
    (purview--wait #'purview--can-send-p)
    (purview--send request (lambda (reply) (setq status reply)))
    (purview--wait (lambda () status))
    (when (equal (plist-get status :type) "error")
      (user-error "%s" (plist-get status :message)))
    status))

(defun purview--doctor-installation ()
  "Return what `purview-install' has done, or is doing."
  (cond (purview--job (concat "under way: " (purview--job-progress)))
        (purview--install-failure (user-error "%s" purview--install-failure))
        ((purview--environments-busy-p) "under way in another Emacs")
        ((purview--private-program)
         (format "version %s"
                 (plist-get (purview--environment-info) :version)))
        (t "none")))

(defun purview--doctor-model ()
  "Return a description of whether the language model is in use here."
  (let* ((status (purview--doctor-status))
         (detail (plist-get status :model_detail)))
    (pcase (plist-get status :model)
      ("loaded" (format "in use: %s" detail))
      ("resting" (format "in use: %s, which loads when it is needed" detail))
      ("off" "not in use: the settings switch it off")
      ("absent" "not in use: M-x purview-install installs it")
      ("failed" (user-error "Not in use: %s" detail))
      (_ "unknown: this daemon does not say"))))

(defun purview--doctor-daemon ()
  "Return a description of the daemon, starting it if need be."
  (let ((status (purview--doctor-status)))
    (format "version %s, protocol %s, process %s"
            (plist-get status :version) (plist-get status :v)
            (plist-get status :pid))))

(defun purview--doctor-sample (directory settings)
  "Check a sample typo with the DIRECTORY and SETTINGS of the user's buffer."
  (let (answer)
    (purview--wait #'purview--can-send-p)
    (purview--send `(:type region :buffer 0 :text "A wrod here."
                           :directory ,directory
                           :settings ,settings)
                   (lambda (reply) (setq answer reply)))
    (purview--wait (lambda () answer))
    (if (seq-empty-p (plist-get answer :verdicts))
        (user-error "%s"
                    (or (plist-get answer :message) "\"wrod\" was not marked"))
      (purview--describe-verdict (aref (plist-get answer :verdicts) 0)))))

(defun purview--doctor-buffer ()
  "Return a description of how this buffer is read."
  (let ((entry (purview--mode-entry)))
    (format "mode %s, read as %s%s" (if purview-mode "on" "off")
            (or (plist-get entry :syntax) 'plain)
            (if (purview--all-protected-p entry)
                (format ", and only marked: `%s' is not known to hold prose"
                        major-mode)
              ""))))

(defun purview--doctor-holds ()
  "Signal an error if corrections are held, other than by this command."
  (let* ((purview--ended-command num-input-keys)
         (hold (purview--active-hold)))
    (when hold
      (user-error "Held by `%s', which returns %S" hold (funcall hold)))
    "not held"))

(defun purview--doctor-other-checkers ()
  "Signal an error if another spelling checker is on in this buffer."
  (when-let* ((checker (seq-find (lambda (mode)
                                   (and (boundp mode) (symbol-value mode)))
                                 '(flyspell-mode jinx-mode))))
    (user-error "Words are marked twice, as `%s' is on too" checker))
  "none")

(defun purview--doctor-line (title check)
  "Return a line of the report, with TITLE and the outcome of CHECK."
  (condition-case failure
      (format "ok       %-16s%s\n" title (funcall check))
    (error (format "PROBLEM  %-16s%s\n" title
                   (string-remove-prefix "Purview: "
                                         (error-message-string failure))))))

;;;###autoload
(defun purview-doctor ()
  "Report on Purview's installation, and on this buffer."
  (interactive)
  (let ((report
         (mapconcat
          (lambda (row) (apply #'purview--doctor-line row))
          `(("Lisp"
             ,(lambda ()
                (format "version %s, in Emacs %s" purview--version
                        emacs-version)))
            ("Private copy" ,#'purview--doctor-installation)
            ("Program" ,#'purview--executable)
            ("Daemon" ,#'purview--doctor-daemon)
            ("A trial"
             ,(lambda ()
                (purview--doctor-sample (purview--directory)
                                        (purview--settings))))
            ("Model" ,#'purview--doctor-model)
            ("This buffer" ,#'purview--doctor-buffer)
            ("Corrections" ,#'purview--doctor-holds)
            ("Other checkers" ,#'purview--doctor-other-checkers))
          "")))
    (with-help-window "*Purview doctor*"
      (princ report))))

(provide 'purview-doctor)
;;; purview-doctor.el ends here
