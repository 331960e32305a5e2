;;; purview-options.el --- Purview's user options  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The main user options, and the settings that they send to the daemon.
;; Those settings may also be file or directory variables.  An option that
;; concerns only one file of the package is defined in that file.

;;; Code:

(defconst purview--version "0.5.0"
  "The version of this Lisp, and the oldest daemon that it works with.")

(defgroup purview nil
  "Correct English as you type."
  :group 'text
  :prefix "purview-")

(defcustom purview-program "purview"
  "The Purview command: a file, or a name to find in the variable `exec-path'.
With the default, the program from `purview-install' is tried first, and
the folders of pipx and uv are searched too."
  :type 'string
  :risky t)

(defcustom purview-pause 1.0
  "Seconds without a key after which the newest words get their final verdict."
  :type 'number)

(defcustom purview-auto nil
  "Which errors are corrected automatically, when the correction is sure.
`off' means none.  `nonwords' means words that are in no dictionary.
`slips' adds capitals, stray keys, and typos that make another real word.
`all' adds grammar.  nil means to use the settings file, or else `slips'."
  :type '(choice (const :tag "Default" nil)
                 (const :tag "Nothing" off)
                 (const :tag "Non-words" nonwords)
                 (const :tag "Slips of the fingers" slips)
                 (const :tag "All that is sure" all))
  :safe (lambda (value) (memq value '(nil off nonwords slips all))))

(defcustom purview-dialect nil
  "The dialect to write in, or several joined by commas.
They are en_US, en_GB, en_GB-ise, en_GB-ize, en_CA and en_AU.  nil means
to use the settings file, or else to detect the dialect from the buffer's
spellings."
  :type '(choice (const :tag "Default" nil) string)
  :safe #'string-or-null-p)

(defcustom purview-languages nil
  "The languages that the text may be in, joined by commas, such as en,de_DE.
nil means to use the settings file, or else English and all the languages
that `purview-add-language' has added."
  :type '(choice (const :tag "Default" nil) string)
  :safe #'string-or-null-p)

(defcustom purview-precision nil
  "How sure Purview must be to mark an error, from 0.01 to 0.999.
Higher gives fewer false alarms, and more misses.  nil means to use the
settings file, or else 0.75."
  :type '(choice (const :tag "Default" nil) float)
  :safe (lambda (value) (or (null value) (floatp value))))

(defcustom purview-neural t
  "Whether the neural model, if one is installed, rescores the suggestions."
  :type 'boolean
  :safe #'booleanp)

(defcustom purview-flash-duration 0.5
  "Seconds for which an automatic correction is highlighted."
  :type 'number)

(defcustom purview-keyboard nil
  "The keyboard layout, which decides which typos are likely."
  :type '(choice (const :tag "Default" nil) (const qwerty) (const qwertz)
                 (const azerty)
                 (const dvorak) (const colemak) (const jcuken))
  :safe (lambda (value)
          (memq value '(nil qwerty qwertz azerty dvorak colemak jcuken))))

(defcustom purview-breadth nil
  "How many words the checker sees at a time."
  :type '(choice (const :tag "Default" nil) integer)
  :safe #'natnump)

(defcustom purview-lag nil
  "How many words may follow a word before its verdict is final, 0 to 3."
  :type '(choice (const :tag "Default" nil) integer)
  :safe #'natnump)

(defconst purview--setting-options
  '(purview-auto purview-dialect purview-keyboard purview-precision
                 purview-neural purview-breadth purview-lag purview-languages)
  "The options that are sent to the daemon.")

(defun purview--directory ()
  "Return the local folder whose settings and words apply here, or nil."
  (and default-directory
       (not (file-remote-p default-directory))
       (expand-file-name default-directory)))

(defun purview--without-nils (plist)
  "Return PLIST without the properties whose value is nil."
  (let (kept)
    (while plist
      (let ((property (pop plist))
            (value (pop plist)))
        (when value
          (push property kept)
          (push value kept))))
    (nreverse kept)))

(defun purview--settings ()
  "Return the settings that this buffer sends to the daemon, as a plist."
  (purview--without-nils
   (list :auto purview-auto :dialect purview-dialect :keyboard purview-keyboard
         :precision purview-precision :neural (unless purview-neural :false)
         :breadth purview-breadth :lag purview-lag
         :languages purview-languages)))

(provide 'purview-options)
;;; purview-options.el ends here
