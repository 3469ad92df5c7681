//! Headers in each language of the vocabulary.

use crate::{brief, read};

/// The job, the level, the machine, the time, the due date, the release date and the weight.
const HEADERS: [&str; 15] = [
    "Job;Pass;Station;Processing time;Due date;Release date;Weight",
    "job;level;machine;p_ij;d_j;rj;wj",
    "Auftrag;Durchlauf;Maschine;Bearbeitungszeit;Liefertermin;Freigabe;Gewichtung",
    "شماره سفارش;سطح;ماشین;زمان پردازش;موعد تحویل;زمان ورود;وزن",
    "订单号;层;机器;加工时间;交货期;到达时间;权重",
    "ジョブ名;レベル;機械;処理時間;納期;到着時刻;重み",
    "작업번호;회차;기계;가공시간;납기일;도착시간;가중치",
    "Número de pedido;Pasada;Máquina;Tiempo de proceso;Fecha de entrega;Fecha de llegada;Peso",
    "Tarefa;Nível;Máquina;Tempo de processamento;Prazo;Data de liberação;Peso",
    "Tâche;Niveau;Machine;Durée;Date limite;Date de disponibilité;Poids",
    "Commessa;Livello;Macchina;Tempo di lavorazione;Data di consegna;Data di rilascio;Peso",
    "Zadanie;Poziom;Maszyna;Czas obróbki;Termin;Czas gotowości;Waga",
    "Номер заказа;Проход;Станок;Время обработки;Срок;Дата поступления;Вес",
    "SİPARİŞ NO;Seviye;Makine;İşlem Süresi;Teslim Tarihi;Geliş Tarihi;Ağırlık",
    "Pekerjaan;Tingkat;Mesin;Waktu proses;Jatuh tempo;Waktu kedatangan;Bobot",
];

#[test]
fn every_role_in_every_language() {
    let rows = "41;2;X;3;90;4;2\n41;1;X;1;90;4;2\n17;1;X;5;80;0;3\n17;2;X;7;80;0;3";
    for header in HEADERS {
        let read =
            read(format!("{header}\n{rows}")).unwrap_or_else(|error| panic!("{header}\n{error}"));
        let found = (brief(&read.instance), read.instance.release(0), read.instance.weight(1));
        let expected = ("X | 41 due 90: 1 / 3 | 17 due 80: 5 / 7".into(), 4, 3.into());
        assert_eq!((found, read.warnings), (expected, vec![]), "{header}");
    }
}

#[test]
fn a_machine_keeps_a_name_that_has_a_known_word_in_it() {
    for machines in [
        ["Tiempo de corte", "Transporte"],
        ["切割时间", "总装"],
        ["Резка (мин)", "Печь (мин)"],
        ["DI", "Tour"],
    ] {
        let read = read(format!("job;{}\nA;1;2\nB;5;6", machines.join(";"))).unwrap();
        assert_eq!(brief(&read.instance), format!("{} | A: 1 2 | B: 5 6", machines.join(" ")));
    }
}

#[test]
fn totals_and_titles_in_other_languages() {
    let text =
        "Заказ;Резка;Печь\nA;1;2\nB;5;6\nИтого;7;9\n\nВремя переналадки\nот;A;B\nA;0;3\nB;4;0";
    let read = read(text).unwrap();
    assert_eq!(brief(&read.instance), "Резка Печь | A: 1 2 | B: 5 6");
    assert_eq!((read.instance.setup(1, 1, 0), read.warnings), (4, vec![]));
}
