# Eine Vorlage für blockplan. Passen Sie sie an, und starten Sie dann:
#
#     blockplan solve DATEI --out site --language de
#
# Nötig sind nur die Zeiträume, die Gruppen sowie Name und Dauer jedes Praktikums.
# Ein Zeitraum schließt seinen ersten und seinen letzten Tag ein.

Titel: Sommersemester 2027

Kalender:
  Zeiträume: [12.4.2027 - 18.6.2027]
  Arbeitstage: Mo-Fr
  Region: DE-BE                  # ihre gesetzlichen Feiertage sind frei
  Feiertage: [7.5.2027]          # weitere freie Tage und Zeiträume

# Oder nur eine Zahl: `Gruppen: 6` ergibt die Gruppen 1 bis 6.
Gruppen:
  - A
  - B
  - C
  - D
  - E
  - {Name: F, abwesend: [14.6.-18.6.2027]}

# Räume oder Teams, die sich mehrere Praktika teilen.
Ressourcen:
  - {Name: Skills Lab, Kapazität: 1}

Praktika:
  - Name: Innere Medizin
    Wochen: 2                    # ganze Wochen, auch wenn Feiertage darin liegen
    Kapazität: 2                 # Gruppen zur selben Zeit
    gleichzeitig: ja             # Gruppen beginnen zusammen oder überschneiden sich nicht

  - Name: Chirurgie
    Wochen: 2
    Kapazität: 2
    gefolgt von: Anästhesie      # beginnt am nächsten Unterrichtstag
    Änderungen:                  # andere Grenzen für bestimmte Tage
      - {von: 12.4.2027, bis: 16.4.2027, Kapazität: 1}

  - Name: Anästhesie
    Wochen: 1

  - Name: Neurologie
    Wochen: 1
    Kapazität: 2
    nach: [Innere Medizin]
    Starttage: höchstens 4       # es beginnt an höchstens 4 verschiedenen Tagen

  - Name: Notfallmedizin
    Tage: 3                      # Unterrichtstage in Folge
    Beginn: [Mo, Mi]             # Wochentage, Tage oder Zeiträume
    kein Beginn: [12.4.2027]
    nutzt: [Skills Lab]

  - Name: Sonografie
    Tage: 2
    Gruppen: [A, B, C]           # die anderen belegen es nicht
    nutzt: [Skills Lab]

# Was schon feststeht.
fest:
  - {Gruppe: A, Praktikum: Chirurgie, Beginn: 26.4.2027}
